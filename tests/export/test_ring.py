"""Internal pairs, exported, read back and rolled."""

import math
import random
from xml.etree import ElementTree

import pytest
import shapely
from shapely import affinity

from pitchline.export import export, outlines
from pitchline.gears.meshes import mesh_of
from pitchline.gears.outline import Pair
from pitchline.inputs.errors import InputError

SVG = "{http://www.w3.org/2000/svg}"
TOLERANCE = 0.001  # mm, as documented


def working_angle(geometry):
    """Without backlash, from inv φw = inv φ + 2 tan φ (x2 − x1) / (z2 − z1)."""
    alpha = math.radians(geometry["pressure_angle"])
    spread = (geometry["shift_2"] - geometry["shift_1"]) / (geometry["teeth_2"] - geometry["teeth_1"])
    target, working = math.tan(alpha) - alpha + 2 * math.tan(alpha) * spread, 1.2
    for _ in range(30):
        working -= (math.tan(working) - working - target) / math.tan(working) ** 2
    return working


@pytest.fixture
def internal(gear_geometry):
    """Makes the geometry of an internal pair of module 2, with a rim of 3 modules."""

    def make(teeth, addendum=0.8, **options):
        geometry = gear_geometry(teeth, **options)
        stretch = math.cos(math.radians(geometry["pressure_angle"])) / math.cos(working_angle(geometry))
        middle = 2 * teeth[1] + 4 * geometry["shift_2"]
        return geometry | {
            "internal": 1,
            "center_distance": (teeth[1] - teeth[0]) * stretch,
            "tip_diameter_2": middle - 4 * addendum,
            "root_diameter_2": middle + 5,
            "rim_diameter_2": middle + 17,
        }

    return make


def rolled(pinion, geometry, steps):
    """The pinion as the ring sees it, at each step of one tooth's passage. Both turn the same way."""
    for step in range(steps):
        turned = affinity.rotate(pinion, 360 / geometry["teeth_1"] * step / steps, origin=(0, 0))
        yield affinity.rotate(turned, -360 / geometry["teeth_2"] * step / steps, (-geometry["center_distance"], 0))


@pytest.mark.parametrize(("units", "size"), [("us", 25.4), ("si", 1)])
def test_the_ring_has_its_diameters_and_thickness(internal, record_of, read_dxf, polygons, thicknesses, units, size):
    drawn = outlines(record_of(internal((20, 48), shift=(0.3, 0.3)), units), backlash="0.2 mm")
    document = read_dxf(drawn, "ring")
    (hole,), (outside,) = polygons(document), document.modelspace().query("CIRCLE")
    assert hole.is_valid and not document.audit().has_errors
    diameters = [2 * math.hypot(*point) for point in hole.exterior.coords]
    assert (min(diameters), max(diameters)) == pytest.approx((94, 102.2), abs=1e-5)
    assert (outside.dxf.layer, outside.dxf.center.x) == ("RING", 0)
    assert 2 * outside.dxf.radius * size == pytest.approx(114.2)
    # A positive shift thins the ring's teeth, and so does its half of the backlash.
    thickness = 2 * (math.pi / 2 - 0.6 * math.tan(math.radians(20))) - 0.1
    teeth = shapely.box(-60, -60, 60, 60).difference(hole)
    assert thicknesses(teeth, 48) == pytest.approx([thickness] * 48, abs=2.3 * TOLERANCE)
    assert teeth.contains(shapely.Point(48, 0))


def test_the_root_fillet_is_what_a_ball_rolled_round_the_sharp_space_leaves(internal):
    sharp, rounded = (mesh_of(internal((20, 48), tool_radius=radius)).gear for radius in (0, 0.25))
    expected = shapely.Polygon(sharp.outline(1e-5)).buffer(-0.5, quad_segs=64).buffer(0.5, quad_segs=64)
    assert shapely.distance(shapely.points(rounded.outline(TOLERANCE, teeth=[0])), expected.exterior).max() < 1e-4


def test_random_pairs_roll_with_the_gap_of_their_backlash(internal, record_of, read_dxf, polygons):
    chance = random.Random(13)
    for _ in range(5):
        teeth, shift = chance.randint(8, 24), chance.uniform(0.2, 0.5)
        options = {"pressure_angle": chance.choice([14.5, 20, 25]), "shift": (shift, shift + chance.uniform(0, 0.3))}
        geometry = internal((teeth, teeth + chance.randint(14, 30)), addendum=1, **options)
        geometry["tip_diameter_2"] = max(geometry["tip_diameter_2"], mesh_of(geometry).clear_tip_diameter)
        drawn = outlines(record_of(geometry), backlash=0.05)
        assert "dig" not in " ".join(drawn.warnings)
        pinion, hole = polygons(read_dxf(drawn, "pair"))
        gaps, (x, _) = [], mesh_of(geometry).pitch_point
        in_mesh = shapely.clip_by_rect(hole.exterior, x - 6, -7, x + 6, 7)
        for turned in rolled(pinion, geometry, 8):
            assert hole.contains(turned)
            gaps.append(in_mesh.distance(shapely.clip_by_rect(turned, x - 6, -7, x + 6, 7)))
        assert min(gaps) == pytest.approx(0.025 * math.cos(working_angle(geometry)), abs=2 * TOLERANCE)


@pytest.mark.parametrize(
    ("teeth", "addendum", "warning"),
    [
        ((24, 60), 0.85, ""),
        ((24, 60), 1.1, "into its root"),
        ((16, 48), 1, "into its root"),
        ((30, 38), 0.7, ""),
        ((30, 34), 0.7, "strike the ring's"),
        ((30, 31), 0.7, "strike the ring's"),
    ],
)
def test_warnings_agree_with_rolling_the_outlines(internal, record_of, read_dxf, polygons, teeth, addendum, warning):
    geometry = internal(teeth, addendum)
    drawn = outlines(record_of(geometry), backlash=0)
    pinion, hole = polygons(read_dxf(drawn, "pair"))
    clears = all(hole.contains(turned) for turned in rolled(pinion.buffer(-2 * TOLERANCE), geometry, 24))
    clashes = " ".join(text for text in drawn.warnings if "dig" in text or "strike" in text)
    assert clears == (not warning) == (not clashes)
    assert warning in clashes


@pytest.mark.parametrize(("teeth", "shift", "collide"), [(42, 0.01, False), (42, 0, True), (41, 0, False)])
def test_tips_collide_where_sdp_si_says(internal, teeth, shift, collide):
    """Elements of Metric Gear Technology, Table 5-4: 42 in 50 needs a ring shift of 0.01."""
    mesh = mesh_of(internal((teeth, 50), addendum=1, shift=(0, shift)))
    assert mesh.tips_collide is collide
    assert mesh.backlash == pytest.approx(0, abs=1e-9)


def test_the_contact_ratio_matches_sdp_si(internal):
    """The same table gives 2.088, for a pinion whose involute goes deep enough: here it is cut 1.4 modules deep."""
    geometry = internal((42, 50), addendum=1, shift=(0, 0.01), tool_radius=0.1) | {"root_diameter_1": 84 - 5.6}
    mesh = mesh_of(geometry)
    assert mesh.center_distance / 2 == pytest.approx(4.010, abs=0.0005)
    assert math.degrees(mesh.working_pressure_angle) == pytest.approx(20.3854, abs=0.0001)
    assert mesh.contact_ratio == pytest.approx(2.088, abs=0.001)


def test_a_fillet_that_the_pinion_would_strike_is_made_smaller(internal, record_of, read_dxf, polygons):
    geometry = internal((24, 60), tool_radius=0.3) | {"root_diameter_2": 124.2}  # a clearance of 0.05 modules
    drawn = outlines(record_of(geometry), backlash=0)
    pinion, hole = polygons(read_dxf(drawn, "pair"))
    assert all(hole.contains(turned) for turned in rolled(pinion.buffer(-2 * TOLERANCE), geometry, 24))
    assert "depends on the shaper cutter" in " ".join(drawn.notes)
    assert "since 0.6 mm would not fit or would not clear the pinion" in " ".join(drawn.notes)
    assert drawn.warnings == ()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rim_diameter_2": 131}, "only 3 mm behind its teeth. Below 4.92 mm"),
        ({"tip_diameter_2": 112}, "inside its base circle of 112.76 mm"),  # 120 cos 20°
        ({"root_diameter_2": 123.6}, "dig 0.2 mm into the ring's root"),
        ({"root_diameter_2": 130, "rim_diameter_2": 160}, "tooth spaces come to a point"),
        ({"shift_2": 1.2}, "ring's teeth are only"),
        ({"shift_2": 1.6}, "ring's teeth come to a point"),
        ({"tip_diameter_2": 120.5}, "contact ratio is 0."),
    ],
)
def test_doubtful_rings_get_a_warning(internal, record_of, change, message):
    geometry = internal((24, 60)) | change
    assert message in " ".join(outlines(record_of(geometry)).warnings)
    assert shapely.Polygon(mesh_of(geometry).gear.outline(TOLERANCE)).is_valid


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        ({}, {"bore": (None, 20)}, "ring bore: a ring has no bore"),
        ({}, {"bore": 20}, "ring bore: a ring has no bore"),
        ({"rim_diameter_2": 125}, {}, "rim_diameter_2: must be larger than the ring's root"),
        ({"teeth_2": 24}, {}, "teeth_2: must be more than the pinion's"),
        ({"tip_diameter_2": 126}, {}, "root_diameter_2: must be larger than the ring's inside"),
        ({"center_distance": 30}, {}, "one base circle lies inside the other"),
        ({"helix_angle": 15}, {}, "only spur teeth"),
        ({"rack": 1}, {}, "cannot be set together"),
    ],
)
def test_impossible_rings_are_refused(internal, record_of, change, options, message):
    with pytest.raises(InputError, match=message):
        outlines(record_of(internal((24, 60)) | change), **options)


def test_a_ring_is_never_read_as_an_external_gear(internal):
    with pytest.raises(InputError, match="not an external pair"):
        Pair.from_geometry(internal((24, 60)))


def test_the_files_name_the_ring_and_hold_all_of_it(internal, record_of, tmp_path):
    record = record_of(internal((24, 60)))
    paths = export(record, tmp_path, name="slew", bore=(20, None), formats=["svg"])
    assert [path.name for path in paths] == ["slew.pinion.svg", "slew.ring.svg", "slew.pair.svg"]
    assert outlines(record).content("gear", "svg") == outlines(record).content("ring", "svg")
    sheet = ElementTree.parse(paths[2]).getroot()
    left, top, width, height = map(float, sheet.get("viewBox").split())
    assert [(float(one.get("cx")), float(one.get("r"))) for one in sheet.iter(f"{SVG}circle")] == [(0, 10), (-36, 68.5)]
    assert shapely.box(left, top, left + width, top + height).contains(shapely.Point(-36, 0).buffer(68.5))
