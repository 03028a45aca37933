"""The mesh drawing, measured from its SVG."""

import math
import re
from xml.etree import ElementTree

import pytest
import shapely

from pitchline.report.drawing import FILLS, INK, mesh_svg

SVG = "{http://www.w3.org/2000/svg}"
PAIRS = [(12, 12), (18, 68), (31, 31), (12, 120), (86, 429)]


def points(path):
    return [(float(x), float(y)) for x, y in re.findall(r"(-?[\d.]+),(-?[\d.]+)", path.get("d"))]


def bodies(view):
    return [shapely.Polygon(points(view.find(f"{SVG}path[@fill='{fill}']"))) for fill in FILLS]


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
    detail = ElementTree.fromstring(mesh_svg(geometry, "si")).find(f"{SVG}svg")
    pinion, gear = bodies(detail)
    dots = [shapely.Point(float(dot.get("cx")), float(dot.get("cy"))) for dot in detail.iter(f"{SVG}circle")]
    assert dots and all(body.exterior.distance(dot) < 0.06 for dot in dots for body in (pinion, gear))
    assert not pinion.buffer(-0.1).intersects(gear)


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
