"""Racks and their pinions, exported, read back and rolled."""

import math
import random
from itertools import pairwise

import pytest
import shapely
from shapely import affinity

from pitchline.export import export, outlines
from pitchline.gears.meshes import mesh_of
from pitchline.inputs.errors import InputError

TOLERANCE = 0.001  # mm, as documented
PITCH = 2 * math.pi


@pytest.fixture
def rack(gear_geometry):
    """Makes the geometry of a full-depth rack of module 2, 16 mm from its back to its reference line."""

    def make(teeth, shift=0.0, travel=30, **options):
        geometry = gear_geometry((teeth, teeth), shift=(shift, 0), **options)
        for key in ("teeth_2", "shift_2", "tip_diameter_2", "root_diameter_2"):
            del geometry[key]
        sizes = {"center_distance": teeth + 2 * shift, "addendum_2": 2, "dedendum_2": 2.5, "rack_height": 16}
        return geometry | sizes | {"rack": 1, "travel": travel}

    return make


def rolled(pinion, teeth, steps):
    """The pinion at each step of rolling one pitch along the rack, on a circle of `teeth` mm."""
    for step in range(steps):
        along = PITCH * step / steps
        yield affinity.translate(affinity.rotate(pinion, -along / teeth, origin=(0, 0), use_radians=True), along)


@pytest.mark.parametrize("units", ["us", "si"])
@pytest.mark.parametrize("tool_radius", [0, 0.3])
def test_the_rack_is_a_bar_with_rounded_wedges_cut_out(rack, record_of, read_dxf, polygons, units, tool_radius):
    document = read_dxf(outlines(record_of(rack(20, tool_radius=tool_radius), units), backlash="0.2 mm"), "rack")
    (drawn,) = polygons(document)
    half = {y: PITCH / 4 + 0.05 + (y - 16) * math.tan(math.radians(20)) for y in (13.5, 19)}
    wedge = shapely.Polygon([(-half[13.5], 13.5), (half[13.5], 13.5), (half[19], 19), (-half[19], 19)])
    wedge = wedge.buffer(-2 * tool_radius).buffer(2 * tool_radius, quad_segs=64)
    # 30 mm of travel and 2 √(22² − 18²) = 25.3 mm of mesh take 9 pitches.
    spaces = shapely.union_all([affinity.translate(wedge, number * PITCH) for number in range(10)])
    expected = shapely.box(0, 0, 9 * PITCH, 18).difference(spaces)
    assert shapely.hausdorff_distance(drawn.exterior, expected.exterior) < 1.1 * TOLERANCE
    assert drawn.is_valid and drawn.exterior.is_ccw and not document.audit().has_errors
    assert [entity.dxf.layer for entity in document.modelspace()] == ["RACK"]


def test_random_pinions_roll_with_the_gap_of_their_backlash(rack, record_of, read_dxf, polygons):
    chance = random.Random(13)
    for _ in range(5):
        teeth, angle = chance.randint(8, 40), chance.choice([14.5, 20, 25])
        geometry = rack(teeth, chance.uniform(-0.1, 0.5), pressure_angle=angle, tool_radius=chance.uniform(0, 0.3))
        pinion, bar = polygons(read_dxf(outlines(record_of(geometry), backlash=0.05), "pair"))
        near_rack = (-99, -99, 99, bar.bounds[3] + 0.1)
        gaps = [bar.distance(shapely.clip_by_rect(turned, *near_rack)) for turned in rolled(pinion, teeth, 8)]
        assert min(gaps) == pytest.approx(0.025 * math.cos(math.radians(angle)), abs=2 * TOLERANCE)


@pytest.mark.parametrize(
    ("travel", "stroke", "note"),
    [(500, 500, "allows the travel of 500 mm"), (0, 24 * PITCH, "one turn of the pinion, 150.8 mm")],
)
def test_the_rack_is_long_enough_and_no_longer(rack, record_of, read_dxf, polygons, travel, stroke, note):
    drawn = outlines(record_of(rack(24, travel=travel)))
    left, back, right, top = polygons(read_dxf(drawn, "pair"))[1].bounds
    in_mesh = shapely.Point(0, 0).buffer(26, quad_segs=200).intersection(shapely.LineString([(-99, top), (99, top)]))
    assert 0 <= right - left - stroke - in_mesh.length < PITCH
    assert (back, top) == pytest.approx((-40, -22))
    assert note in " ".join(drawn.notes)
    assert "24 mm from the rack's reference line, and 40 mm from its back" in " ".join(drawn.notes)


@pytest.mark.parametrize("teeth", [18, 24, 50])
def test_the_contact_ratio_is_the_textbook_formula(rack, teeth):
    radius, phi = teeth / 2, math.radians(20)
    path = math.sqrt((radius + 1) ** 2 - (radius * math.cos(phi)) ** 2) - radius * math.sin(phi) + 1 / math.sin(phi)
    assert mesh_of(rack(teeth)).contact_ratio == pytest.approx(path / (math.pi * math.cos(phi)))


@pytest.mark.parametrize(
    ("change", "dug"),
    [
        ({}, ""),
        ({"addendum_2": 2.45}, "pinion"),
        ({"addendum_2": 2.6}, "pinion"),
        ({"tip_diameter_1": 64.95, "tool_radius_2": 0.45}, "rack"),
        ({"tip_diameter_1": 65.2}, "rack"),
    ],
)
def test_warnings_agree_with_rolling_the_outlines(rack, record_of, read_dxf, polygons, change, dug):
    drawn = outlines(record_of(rack(30) | change), backlash=0)
    pinion, bar = polygons(read_dxf(drawn, "pair"))
    assert any(bar.intersects(turned) for turned in rolled(pinion.buffer(-2 * TOLERANCE), 30, 24)) == bool(dug)
    assert [name for name in ("pinion", "rack") if f"into the {name}'s root" in " ".join(drawn.warnings)] == dug.split()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rack_height": 6}, "only 3.5 mm behind its teeth. Below 5.4 mm"),
        ({"tool_radius_2": 0.6}, "does not fit between the rack's teeth"),
        ({"addendum_2": 4}, "rack's teeth are only"),
        ({"addendum_2": 5}, "rack's teeth come to a point"),
        ({"center_distance": 26}, "contact ratio is 0."),
    ],
)
def test_doubtful_racks_get_a_warning(rack, record_of, read_dxf, polygons, change, message):
    assert outlines(record_of(rack(24))).warnings == ()
    drawn = outlines(record_of(rack(24) | change))
    assert message in " ".join(drawn.warnings)
    (bar,) = polygons(read_dxf(drawn, "rack"))
    assert bar.is_valid and min(math.dist(*chord) for chord in pairwise(bar.exterior.coords)) > 1e-7


def test_a_rack_too_long_for_one_file_says_so(rack, record_of):
    drawn = outlines(record_of(rack(24, travel=100_000, tool_radius=0)))
    assert "needs a rack of 15920 teeth, and only 10000 are drawn" in " ".join(drawn.warnings)  # 100,027.7 mm / 2π
    assert "allows the travel" not in " ".join(drawn.notes)


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        ({}, {"bore": (10, 10)}, "rack bore: a rack has no bore"),
        ({}, {"backlash": 3.2}, "would thin the teeth to a point"),
        ({"rack_height": 2}, {}, "rack_height: must be more than the rack's dedendum"),
        ({"travel": -1}, {}, "travel: must be positive"),
        ({"addendum_2": 0}, {}, "addendum_2: must be positive"),
        ({"dedendum_2": 5}, {}, "the rack cannot be cut"),
    ],
)
def test_impossible_racks_are_refused(rack, record_of, change, options, message):
    with pytest.raises(InputError, match=message):
        outlines(record_of(rack(24) | change), **options)


def test_the_files_name_the_rack(rack, record_of, tmp_path):
    record = record_of(rack(24))
    paths = export(record, tmp_path, name="gate", formats=["svg"])
    assert [path.name for path in paths] == ["gate.pinion.svg", "gate.rack.svg", "gate.pair.svg"]
    assert outlines(record).content("gear", "svg") == paths[1].read_bytes()
    with pytest.raises(InputError, match="unknown part"):
        outlines(record).content("ring")
