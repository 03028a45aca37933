"""The mesh drawing, measured from its SVG."""

import math
import re
from xml.etree import ElementTree

import pytest
import shapely

from pitchline.report.drawing import mesh_svg
from pitchline.report.pen import FILLS, INK

SVG = "{http://www.w3.org/2000/svg}"
PAIRS = [(12, 12), (18, 68), (31, 31), (12, 120), (86, 429)]


def points(path):
    return corners(path.get("d"))


def corners(text):
    return [(float(x), float(y)) for x, y in re.findall(r"(-?[\d.]+),(-?[\d.]+)", text)]


def bodies(view):
    """The pinion and its mate. A ring's path has its hole as a second part."""
    paths = (view.find(f"{SVG}path[@fill='{fill}']").get("d").split("M")[1:] for fill in FILLS)
    return [shapely.Polygon(corners(outside), [corners(hole) for hole in holes]) for outside, *holes in paths]


def assert_teeth_touch_at_the_dots(sheet):
    detail = sheet.find(f"{SVG}svg")
    pinion, mate = bodies(detail)
    dots = [shapely.Point(float(dot.get("cx")), float(dot.get("cy"))) for dot in detail.iter(f"{SVG}circle")]
    assert dots and all(body.boundary.distance(dot) < 0.06 for dot in dots for body in (pinion, mate))
    assert not pinion.buffer(-0.1).intersects(mate)


def words(sheet):
    return [text.text for text in sheet.iter(f"{SVG}text")]


@pytest.mark.parametrize("compact", [False, True])
@pytest.mark.parametrize("teeth", PAIRS)
def test_the_whole_pair_is_to_scale_and_on_the_sheet(gear_geometry, teeth, compact):
    svg = mesh_svg(gear_geometry(teeth), "si", compact=compact)
    sheet = ElementTree.fromstring(svg)
    pinion, gear = bodies(sheet)
    scale = pinion.centroid.distance(gear.centroid) / sum(teeth)  # the module is 2 mm
    for body, count in zip((pinion, gear), teeth, strict=True):
        assert shapely.minimum_bounding_radius(body) == pytest.approx((count + 2) * scale, abs=0.05)
        assert shapely.box(0, 0, float(sheet.find(f"{SVG}svg").get("x")), 300).contains(body)
    assert f"{sum(teeth)} mm" in words(sheet)
    assert f"{teeth[1]} teeth" in sheet.find(f"{SVG}title").text
    assert len(svg) < 100_000
    assert not re.search(r"href|url\(|style|\bid=", svg)


@pytest.mark.parametrize("helix_angle", [0, 25])
@pytest.mark.parametrize("teeth", PAIRS)
def test_the_teeth_touch_at_the_marked_points(gear_geometry, teeth, helix_angle):
    geometry = gear_geometry(teeth, helix_angle=helix_angle, shift=(0.1, -0.2))
    assert_teeth_touch_at_the_dots(ElementTree.fromstring(mesh_svg(geometry, "si")))


@pytest.mark.parametrize(("units", "unit", "millimetres"), [("us", "in", 25.4), ("si", "mm", 1)])
def test_the_scale_bar_measures_the_base_pitch(gear_geometry, units, unit, millimetres):
    sheet = ElementTree.fromstring(mesh_svg(gear_geometry((18, 68), module=25.4 / 12), units))
    distance, length = (word for word in words(sheet) if word.endswith(f" {unit}"))
    bar = points(sheet.findall(f"{SVG}path[@stroke='{INK}']")[-1])
    scale = (bar[-1][0] - bar[0][0]) / (float(length.split()[0]) * millimetres)
    dots = [(float(dot.get("cx")), float(dot.get("cy"))) for dot in sheet.iter(f"{SVG}circle")]
    assert math.dist(*dots) / scale == pytest.approx(math.pi * 25.4 / 12 * math.cos(math.radians(20)), rel=1e-3)
    assert distance == {"us": "3.5833 in", "si": "91.017 mm"}[units]


def test_teeth_that_cannot_be_cut_give_the_reason(gear_geometry):
    sheet = ElementTree.fromstring(mesh_svg(gear_geometry((18, 68)) | {"root_diameter_1": 20}, "si"))
    assert "the pinion cannot be cut" in " ".join(words(sheet))


def internal(geometry):
    """The same teeth, with the gear as a ring that is bored to an addendum of 0.6 modules."""
    pinion, ring = geometry["teeth_1"], geometry["teeth_2"]
    diameters = {"tip_diameter_2": 2 * ring - 2.4, "root_diameter_2": 2 * ring + 5, "rim_diameter_2": 2 * ring + 17}
    return geometry | diameters | {"internal": 1, "center_distance": ring - pinion}


def on_rack(geometry, travel=0):
    distance = geometry["teeth_1"] + 2 * geometry["shift_1"]
    sizes = {"center_distance": distance, "addendum_2": 2, "dedendum_2": 2.5, "rack_height": 12, "travel": travel}
    return {key: size for key, size in geometry.items() if key != "teeth_2"} | sizes | {"rack": 1}


@pytest.mark.parametrize("compact", [False, True])
@pytest.mark.parametrize("teeth", [(18, 30), (24, 72), (42, 50), (20, 300)])
def test_a_ring_is_drawn_round_its_pinion(gear_geometry, teeth, compact):
    svg = mesh_svg(internal(gear_geometry(teeth)), "si", compact=compact)
    sheet = ElementTree.fromstring(svg)
    pinion, ring = bodies(sheet)
    scale = shapely.minimum_bounding_radius(ring) / (teeth[1] + 8.5)
    assert shapely.minimum_bounding_radius(pinion) == pytest.approx((teeth[0] + 2) * scale, abs=0.05)
    assert pinion.centroid.distance(ring.centroid) == pytest.approx((teeth[1] - teeth[0]) * scale, abs=0.05)
    assert ring.distance(ring.centroid) == pytest.approx((teeth[1] - 1.2) * scale, abs=0.1)
    assert shapely.box(0, 0, float(sheet.find(f"{SVG}svg").get("x")), 300).contains(ring)
    assert {f"{teeth[1] - teeth[0]} mm", f"{'' if compact else 'Ring, '}{teeth[1]} teeth"} <= set(words(sheet))
    assert len(svg) < 100_000
    assert_teeth_touch_at_the_dots(sheet)


@pytest.mark.parametrize("compact", [False, True])
@pytest.mark.parametrize(("teeth", "shift", "travel"), [(8, 0.5, 0), (24, 0, 6000), (31, -0.25, 10), (150, 0, 0)])
def test_a_rack_is_drawn_under_its_pinion(gear_geometry, teeth, shift, travel, compact):
    geometry = on_rack(gear_geometry((teeth, teeth), shift=(shift, 0)), travel)
    sheet = ElementTree.fromstring(mesh_svg(geometry, "si", compact=compact))
    pinion, rack = bodies(sheet)
    scale = shapely.minimum_bounding_radius(pinion) / (teeth + 2 + 2 * shift)
    _, tips, _, back = rack.bounds
    below_axis = [(y - pinion.centroid.y) / scale - teeth - 2 * shift for y in (tips, back)]
    assert below_axis == pytest.approx([-2, 12], abs=0.1 / scale)
    assert rack.is_valid and shapely.box(0, 0, float(sheet.find(f"{SVG}svg").get("x")), 300).contains(rack)
    assert {f"{teeth + 2 * shift:g} mm", f"Rack, travel {travel} mm" if travel else "Rack"} <= set(words(sheet))
    assert_teeth_touch_at_the_dots(sheet)


@pytest.mark.parametrize("compact", [False, True])
@pytest.mark.parametrize("hand", [1, -1])
def test_helical_teeth_lean_as_their_hand_says(gear_geometry, hand, compact):
    geometry = gear_geometry((18, 68), helix_angle=25) | {"hand_1": hand}
    sheet = ElementTree.fromstring(mesh_svg(geometry, "si", compact=compact))
    lines = [points(path) for path in sheet.findall(f"{SVG}path[@stroke='{INK}'][@fill='none']")]
    for fill, turning in zip(FILLS, (hand, -hand), strict=True):
        blank = shapely.Polygon(points(sheet.findall(f"{SVG}path[@fill='{fill}']")[-1])).buffer(0.1)
        teeth = [line for line in lines if blank.contains(shapely.LineString(line)) and math.dist(*line) > 20]
        # A right-hand helix is (cos t, sin t, t / tan β). Seen from +x with z up, y is to the right.
        right, down = turning * math.sin(1e-4), -1e-4 / math.tan(math.radians(25))
        assert len(teeth) > 4
        assert all((x1 - x0) / (y1 - y0) == pytest.approx(right / down, abs=0.002) for (x0, y0), (x1, y1) in teeth)
    pinion, gear = ("right", "left")[::hand]
    full = ["Pinion", f"{pinion}-hand", "Gear", f"{gear}-hand", "Helix angle 25°"]
    expected = [f"Pinion {pinion[0].upper()}H", f"Gear {gear[0].upper()}H", "25°"] if compact else full
    assert words(sheet)[-len(expected) :] == expected
    assert_teeth_touch_at_the_dots(sheet)


@pytest.mark.parametrize("change", [{"helix_angle": 0, "hand_1": 1}, {"helix_angle": 5}], ids=["spur", "no hand given"])
def test_no_hand_is_made_up(gear_geometry, change):
    assert "hand" not in mesh_svg(gear_geometry((18, 68)) | change, "si")


def test_a_hand_that_is_neither_is_not_drawn(gear_geometry):
    assert "No drawing: hand_1: must be 1" in mesh_svg(gear_geometry((18, 68), helix_angle=25) | {"hand_1": 0}, "si")
