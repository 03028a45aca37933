"""Exported files, read back and measured."""

import math
import random
import re
from xml.etree import ElementTree

import ezdxf
import pytest
import shapely
from shapely import affinity

from pitchline.export import export, outlines
from pitchline.inputs.errors import InputError

SVG = "{http://www.w3.org/2000/svg}"
TOLERANCE = 0.001  # mm, as documented
PAIRS = {
    "spur": {"teeth": (18, 68), "module": 25.4 / 12},
    "25 degrees": {"teeth": (14, 31), "pressure_angle": 25, "module": 5},
    "undercut": {"teeth": (11, 14), "module": 3},
    "shifted helical": {"teeth": (15, 52), "helix_angle": 28, "shift": (0.35, -0.35), "module": 4},
}


def turned(pair, teeth, distance, steps=30):
    """Both outlines at each step of one tooth's passage, after which the mesh repeats."""
    for step in range(steps):
        yield (
            affinity.rotate(pair[0], 360 / teeth[0] * step / steps, origin=(0, 0)),
            affinity.rotate(pair[1], -360 / teeth[1] * step / steps, origin=(distance, 0)),
        )


@pytest.mark.parametrize("units", ["us", "si"])
@pytest.mark.parametrize("case", PAIRS)
def test_dxf_has_the_right_diameters_and_thickness(
    gear_geometry, record_of, read_dxf, polygons, thicknesses, case, units
):
    geometry = gear_geometry(**PAIRS[case])
    drawn = outlines(record_of(geometry, units), backlash="0.2 mm")
    module, stretch = geometry["module"], 1 / math.cos(math.radians(geometry["helix_angle"]))
    for i, part in ((1, "pinion"), (2, "gear")):
        document = read_dxf(drawn, part)
        assert (document.header["$INSUNITS"], document.header["$MEASUREMENT"]) == {"us": (1, 0), "si": (4, 1)}[units]
        assert not document.audit().has_errors
        (polygon,) = polygons(document)
        assert polygon.is_valid
        diameters = [2 * math.hypot(*point) for point in polygon.exterior.coords]
        assert max(diameters) == pytest.approx(geometry[f"tip_diameter_{i}"], abs=1e-5)
        assert min(diameters) == pytest.approx(geometry[f"root_diameter_{i}"], abs=1e-5)
        teeth, shift = geometry[f"teeth_{i}"], geometry[f"shift_{i}"]
        nominal = module * stretch * (math.pi / 2 + 2 * shift * math.tan(math.radians(geometry["pressure_angle"])))
        measured = thicknesses(polygon, teeth * module * stretch / 2)
        assert measured == pytest.approx([nominal - 0.1] * teeth, abs=2.3 * TOLERANCE)


@pytest.mark.parametrize("backlash", [0, 0.05])
@pytest.mark.parametrize("case", PAIRS)
def test_the_pair_turns_through_a_mesh_without_overlap(gear_geometry, record_of, read_dxf, polygons, case, backlash):
    geometry = gear_geometry(**PAIRS[case])
    pair = polygons(read_dxf(outlines(record_of(geometry), backlash=backlash), "pair"))
    pressure = math.atan(
        math.tan(math.radians(geometry["pressure_angle"])) / math.cos(math.radians(geometry["helix_angle"]))
    )
    gap = backlash / 2 * math.cos(pressure)  # on each flank, along the line of action
    for pinion, gear in turned(pair, PAIRS[case]["teeth"], geometry["center_distance"]):
        assert pinion.intersection(gear).area < 1e-9
        assert pinion.distance(gear) == pytest.approx(gap, abs=2 * TOLERANCE)


def test_backlash_is_right_at_a_stretched_center_distance(gear_geometry, record_of, read_dxf, polygons):
    """Shifts of 0.5 and 0.3 on 12 and 24 teeth of module 3: the center distance follows from the involute function."""
    alpha = working = math.radians(20)
    target = math.tan(alpha) - alpha + 2 * math.tan(alpha) * 0.8 / 36
    for _ in range(20):
        working -= (math.tan(working) - working - target) / math.tan(working) ** 2
    distance = 54 * math.cos(alpha) / math.cos(working)
    geometry = gear_geometry((12, 24), module=3, shift=(0.5, 0.3)) | {"center_distance": distance}
    pair = polygons(read_dxf(outlines(record_of(geometry), backlash=0.1), "pair"))
    for pinion, gear in turned(pair, (12, 24), distance):
        assert pinion.distance(gear) == pytest.approx(0.05 * math.cos(working), abs=2 * TOLERANCE)


@pytest.mark.parametrize(
    ("shift", "backlash", "thinning"),
    [(0, None, 0.024 * 4), (-0.03, None, 0.06 * 4 * math.tan(math.radians(20))), (-0.03, "0.3 mm", 0.15)],
    ids=["default", "already thinned", "topped up"],
)
def test_teeth_are_thinned_once(gear_geometry, record_of, read_dxf, polygons, thicknesses, shift, backlash, thinning):
    record = record_of(gear_geometry((20, 40), module=4, shift=(shift, shift)))
    (pinion,) = polygons(read_dxf(outlines(record, backlash=backlash), "pinion"))
    assert thicknesses(pinion, 40) == pytest.approx([2 * math.pi - thinning] * 20, abs=2.3 * TOLERANCE)


@pytest.mark.parametrize(("units", "unit", "size"), [("us", "in", 25.4), ("si", "mm", 1)])
def test_svg_is_the_dxf_at_full_size(gear_geometry, record_of, read_dxf, polygons, units, unit, size):
    record = record_of(gear_geometry((18, 30)), units, title="<b>A & B</b>\x1b")
    drawn = outlines(record, bore=(None, "1 in"))
    sheet = ElementTree.fromstring(drawn.content("pair", "svg"))
    left, top, width, height = sheet.get("viewBox").split()
    assert (sheet.get("width"), sheet.get("height")) == (width + unit, height + unit)
    assert sheet.find(f"{SVG}title").text == "<b>A & B</b> : pair"
    page = shapely.box(float(left), float(top), float(left) + float(width), float(top) + float(height))
    for path, expected in zip(sheet.iter(f"{SVG}path"), polygons(read_dxf(drawn, "pair")), strict=True):
        assert path.get("d").endswith("Z")
        polygon = shapely.Polygon([map(float, pair) for pair in re.findall(r"([-\d.]+),([-\d.]+)", path.get("d"))])
        assert page.contains(polygon)
        assert affinity.scale(polygon, size, -size, origin=(0, 0)).equals_exact(expected, 1e-5)
    (circle,) = sheet.iter(f"{SVG}circle")
    assert (float(circle.get("cx")) * size, float(circle.get("r")) * size) == pytest.approx((48, 12.7))


def test_a_bare_bore_is_in_the_problems_units(gear_geometry, record_of, read_dxf):
    drawn = outlines(record_of(gear_geometry((18, 68)), "us"), bore=(0.625, "30 mm"))
    pinion, gear = read_dxf(drawn, "pair").modelspace().query("CIRCLE")
    assert (pinion.dxf.layer, pinion.dxf.radius, pinion.dxf.center.x) == ("PINION", 0.3125, 0)
    assert (gear.dxf.radius, gear.dxf.center.x) == pytest.approx((15 / 25.4, 86 / 25.4))
    assert drawn.warnings == ()


@pytest.mark.parametrize(
    ("shape", "options", "message"),
    [
        ({}, {"bore": (31, None)}, "pinion bore: 31 mm breaks through the root diameter of 31 mm"),
        ({}, {"bore": (None, 0)}, "gear bore: must be more than zero"),
        ({}, {"bore": "3 hp"}, "pinion bore: cannot read"),
        ({}, {"bore": (1, 2, 3)}, "bore: give one diameter"),
        ({}, {"backlash": -0.1}, "backlash: cannot be negative"),
        ({}, {"backlash": "nan"}, "backlash: .* not a number"),
        ({}, {"backlash": "1 in"}, "backlash: 25.4 mm would thin the teeth to a point"),
        ({"shift": (-0.05, -0.05)}, {"backlash": 0.1}, "already give 0.146 mm"),  # 2 · 2 mm · tan 20° · 0.1
    ],
)
def test_unusable_options_are_refused_and_write_nothing(gear_geometry, record_of, tmp_path, shape, options, message):
    with pytest.raises(InputError, match=message):
        export(record_of(gear_geometry((18, 68), **shape)), tmp_path, **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        ({}, {"bore": (21, None)}, "rim of 5 mm under the teeth. Below 5.4 mm"),
        ({}, {"backlash": 0.5}, "thinning of 0.25 mm is large"),
        ({"tool_radius_2": 0.6}, {}, "does not fit on the rack that cuts the gear"),
        ({"tool_radius_1": 0.1}, {}, "pinion is undercut"),
        ({"tip_diameter_1": 41.6}, {}, "wide at the tip"),
        ({"tip_diameter_1": 43}, {}, "come to a point"),
        ({"tip_diameter_2": 141.5}, {}, "dig 0.25 mm into the pinion's root"),
        ({"center_distance": 87.8}, {}, "contact ratio is 0."),
    ],
)
def test_doubtful_parts_get_a_warning(gear_geometry, record_of, change, options, message):
    geometry = gear_geometry((18, 68))
    assert outlines(record_of(geometry)).warnings == ()
    assert message in " ".join(outlines(record_of(geometry | change), **options).warnings)


def test_failing_and_edited_records_get_a_warning(gear_geometry, record_of, tmp_path):
    failing = record_of(gear_geometry((18, 30)), verdict="fail")
    with pytest.warns(UserWarning, match="fails its checks"):
        export(failing, tmp_path, formats=["svg"])
    (warning,) = outlines(failing.model_copy(update={"verdict": "pass"})).warnings
    assert "does not match its digest" in warning


def test_helical_notes_give_the_leads(gear_geometry, record_of):
    notes = outlines(record_of(gear_geometry((20, 40), helix_angle=30))).notes
    assert "leads of 251.33 mm and 502.65 mm" in " ".join(notes)  # π · z · mn / sin β


@pytest.mark.parametrize(("hand", "pinion", "gear"), [(1, "right", "left"), (-1, "left", "right")])
def test_helical_notes_give_each_hand(gear_geometry, record_of, hand, pinion, gear):
    """A right-hand screw comes toward you when you turn it anticlockwise."""
    turns = {"right": "anticlockwise", "left": "clockwise"}
    notes = " ".join(outlines(record_of(gear_geometry((20, 40), helix_angle=30) | {"hand_1": hand})).notes)
    assert f"pinion is {pinion}-hand, with a lead of 251.33 mm: its section turns {turns[pinion]} as it comes" in notes
    assert f"gear is {gear}-hand, with a lead of 502.65 mm: its section turns {turns[gear]} as it comes" in notes


def test_random_helical_pairs_roll_without_overlap(gear_geometry, record_of, read_dxf, polygons):
    chance = random.Random(13)
    for _ in range(3):
        teeth, shift = (chance.randint(8, 20), chance.randint(25, 40)), chance.uniform(0.2, 0.4)
        angles = {"pressure_angle": chance.choice([14.5, 20, 25]), "helix_angle": chance.uniform(10, 35)}
        geometry = gear_geometry(teeth, shift=(shift, -shift), **angles) | {"hand_1": chance.choice([1, -1])}
        pair = polygons(read_dxf(outlines(record_of(geometry)), "pair"))
        for pinion, gear in turned(pair, teeth, geometry["center_distance"], steps=12):
            assert not pinion.intersects(gear)


def test_files_are_named_safely_and_formats_checked(gear_geometry, record_of, polygons, tmp_path):
    record = record_of(gear_geometry((18, 30)), title="../Saw drive")
    with pytest.raises(InputError, match="unknown format"):
        export(record, tmp_path, formats=["dxf", "step"])
    assert not list(tmp_path.iterdir())
    paths = export(record, tmp_path / "cad", formats=["DXF"])
    assert paths == [tmp_path / "cad" / f"Saw_drive.{part}.dxf" for part in ("pinion", "gear", "pair")]
    assert [len(polygons(ezdxf.readfile(path))) for path in paths] == [1, 1, 2]
