"""Tooth outlines against published figures and against a rack that really cuts a blank."""

import math
import random
from itertools import pairwise

import numpy as np
import pytest
import shapely
from shapely import affinity

from pitchline.gears.outline import Pair
from pitchline.inputs.errors import InputError

FINE = 2e-4  # chord tolerance, mm


def involute(angle):
    return math.tan(angle) - angle


def cut_space(geometry, thinning):
    """The pinion's tooth space on the +y axis, as the union of a rack tooth's positions: no envelope theory."""
    module, alpha = geometry["module"], math.radians(geometry["pressure_angle"])
    stretch = 1 / math.cos(math.radians(geometry["helix_angle"]))
    radius, root = geometry["teeth_1"] * module * stretch / 2, geometry["root_diameter_1"] / 2
    datum, top = radius + geometry["shift_1"] * module, radius + 5 * module
    half = {y: math.pi * module / 4 + thinning / stretch / 2 + (y - datum) * math.tan(alpha) for y in (root, top)}
    sharp = shapely.Polygon([(-half[root], root), (half[root], root), (half[top], top), (-half[top], top)])
    rounding = geometry["tool_radius_1"] * module
    rounded = sharp.buffer(-rounding).buffer(rounding, quad_segs=40) if rounding else sharp
    tooth = affinity.scale(rounded, stretch, 1, origin=(0, 0))
    reach = 5 * module * stretch
    return shapely.union_all(
        [
            affinity.rotate(affinity.translate(tooth, travel), travel / radius, origin=(0, 0), use_radians=True)
            for travel in np.linspace(-reach, reach, 1201)
        ]
    )


@pytest.mark.parametrize(
    ("options", "backlash"),
    [
        ({"teeth": (18, 68)}, 0.1),
        ({"teeth": (9, 30)}, 0),
        ({"teeth": (12, 40), "pressure_angle": 14.5}, 0.1),
        ({"teeth": (14, 40), "helix_angle": 30, "shift": (0.4, -0.4)}, 0.1),
        ({"teeth": (9, 40), "helix_angle": 25, "shift": (-0.2, 0.2)}, 0),
        ({"teeth": (40, 60), "shift": (1.0, -1.0)}, 0),
        ({"teeth": (25, 40), "pressure_angle": 25, "tool_radius": 0.1}, 0),
    ],
    ids=["plain", "undercut", "14.5 degrees", "shifted helical", "undercut helical", "large shift", "25 degrees"],
)
def test_outline_is_what_a_rack_cuts(gear_geometry, options, backlash):
    geometry = gear_geometry(**options)
    pinion = Pair.from_geometry(geometry).with_backlash(backlash).pinion
    blank = shapely.Point(0, 0).buffer(geometry["tip_diameter_1"] / 2, quad_segs=500)
    expected = cut_space(geometry, backlash / 2).intersection(blank)
    body = shapely.Polygon(pinion.outline(FINE, math.pi / 2 - math.pi / pinion.teeth))
    space = min(blank.buffer(-0.001).difference(body).geoms, key=expected.centroid.distance)
    assert shapely.hausdorff_distance(space.exterior, expected.exterior) < 0.003


def test_root_chord_and_contact_ratio_match_kisssoft(gear_geometry):
    """KISSsoft 2026 sample K01: sFn, the chord between the 30° tangents, is 12.708 and 12.989 mm; εα is 1.669."""
    geometry = gear_geometry((25, 76), module=6, shift=(0.2153, -0.292), tool_radius=0.38)
    pair = Pair.from_geometry(geometry | {"tip_diameter_1": 164.982, "tip_diameter_2": 465.018})
    for member, published in zip(pair.members, (12.708, 12.989), strict=True):
        # A 30° tangent touches where the fillet is deepest in the direction of that tangent's normal.
        fillet = [point.point() for point in member.flank(1e-8) if point.radius < member.form_radius]
        _, half = min(fillet, key=lambda point: point[0] * math.sin(math.pi / 6) + point[1] * math.cos(math.pi / 6))
        assert 2 * half == pytest.approx(published, abs=0.001)
    assert pair.contact_ratio == pytest.approx(1.669, abs=0.0005)
    assert pair.backlash == pytest.approx(2 * 6 * math.tan(math.radians(20)) * (0.292 - 0.2153))


def test_span_over_two_teeth_matches_iso_tr_6336_30(gear_geometry):
    """Example 1 of ISO/TR 6336-30:2017: the helical pinion spans 38.196 mm, measured here with parallel jaws."""
    alpha, beta = math.radians(20), math.radians(15.8)
    alpha_t = math.atan(math.tan(alpha) / math.cos(beta))
    shift = (38.196 - 8 * math.cos(alpha) * (1.5 * math.pi + 17 * involute(alpha_t))) / (16 * math.sin(alpha))
    pinion = Pair.from_geometry(gear_geometry((17, 103), module=8, helix_angle=15.8, shift=(shift, 0))).pinion
    points = pinion.outline(FINE, -math.pi / 17, range(2))
    flanks = [y for x, y in points if math.hypot(x, y) > pinion.base_radius]
    base_helix = math.asin(math.sin(beta) * math.cos(alpha))
    assert (max(flanks) - min(flanks)) * math.cos(base_helix) == pytest.approx(38.196, abs=0.001)


@pytest.mark.parametrize(("teeth", "undercut"), [(17, True), (18, False)])
def test_undercut_begins_at_the_textbook_count(gear_geometry, teeth, undercut):
    assert Pair.from_geometry(gear_geometry((teeth, 40), tool_radius=0.38)).pinion.undercut is undercut


@pytest.mark.parametrize("tolerance", [0.02, 0.001])
def test_chords_keep_their_tolerance(gear_geometry, tolerance):
    pinion = Pair.from_geometry(gear_geometry((11, 40), module=10)).pinion
    coarse = shapely.LineString(pinion.outline(tolerance, teeth=range(2)))
    true = shapely.points(pinion.outline(tolerance / 100, teeth=[0]))
    assert tolerance / 4 < shapely.distance(true, coarse).max() <= tolerance


def test_pointed_teeth_end_where_the_flanks_meet(gear_geometry):
    pinion = Pair.from_geometry(gear_geometry((10, 40), shift=(0.9, -0.9))).pinion
    outline = pinion.outline(FINE)
    tip = max(x for x, _ in outline)
    alpha = math.radians(20)
    at_base = (math.pi / 2 + 1.8 * math.tan(alpha)) / 10 + involute(alpha)
    assert pinion.pointed and tip < 13.8
    assert involute(math.acos(10 * math.cos(alpha) / tip)) == pytest.approx(at_base)
    assert shapely.Polygon(outline).is_valid


def test_a_tool_radius_that_does_not_fit_becomes_the_full_round(gear_geometry):
    pinion = Pair.from_geometry(gear_geometry((30, 40), tool_radius=0.6)).pinion
    assert pinion.fitted_tool_radius == pytest.approx(0.4719, abs=1e-4)  # (π/4 − 1.25 tan 20°) / tan 35°
    assert shapely.Polygon(pinion.outline(FINE)).is_valid


@pytest.mark.parametrize(("addendum", "interferes"), [(1.0, False), (1.24, True), (1.3, True)])
def test_interference_agrees_with_turning_the_polygons(gear_geometry, addendum, interferes):
    geometry = gear_geometry((30, 50), tool_radius=0.45) | {"tip_diameter_2": 100 + 4 * addendum}
    pair = Pair.from_geometry(geometry)
    meshes = (pair.outlines(0.001, math.tau / 30 * step / 12) for step in range(12))
    overlap = any(shapely.Polygon(first).buffer(-0.003).intersects(shapely.Polygon(second)) for first, second in meshes)
    assert overlap is interferes
    assert (pair.interference(pair.pinion) > 0.003) is interferes
    assert pair.interference(pair.gear) < 1e-9


def test_random_pairs_are_simple_polygons_that_touch_when_driven(gear_geometry):
    chance = random.Random(6)
    for _ in range(40):
        teeth, shift = (chance.randint(13, 40), chance.randint(40, 90)), chance.uniform(0, 0.4)
        angles = {"pressure_angle": chance.choice([20, 22.5, 25]), "helix_angle": chance.choice([0, 12, 30])}
        geometry = gear_geometry(teeth, shift=(shift, -shift), tool_radius=chance.uniform(0, 0.5), **angles)
        geometry["center_distance"] += chance.choice([0, 0.05])
        pair = Pair.from_geometry(geometry).with_backlash(0.15)
        first, second = pair.rotations(chance.uniform(0, math.tau), touching=True)
        outline = pair.pinion.outline(0.001, first)
        pinion = shapely.Polygon(outline)
        gear = affinity.translate(shapely.Polygon(pair.gear.outline(0.001, second)), pair.center_distance)
        assert pinion.is_valid and gear.is_valid and pinion.exterior.is_ccw
        assert min(math.dist(*chord) for chord in pairwise([*outline, outline[0]])) > 1e-9
        assert pinion.distance(gear) <= 0.002
        assert not pinion.buffer(-0.002).intersects(gear)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"module": math.nan}, "module: is missing or not a number"),
        ({"teeth_1": 0}, "teeth_1: must be positive"),
        ({"teeth_2": 1e9}, "teeth_2: must be a whole number"),
        ({"helix_angle": 90}, "less than 90"),
        ({"center_distance": 10}, "base circles overlap"),
        ({"root_diameter_1": 20}, "comes to a point"),
        ({"tip_diameter_1": 33}, "no involute is left"),
        ({"teeth_1": 3, "tip_diameter_1": 10, "root_diameter_1": 0.2}, "right through"),
    ],
)
def test_impossible_gears_are_refused(gear_geometry, change, message):
    with pytest.raises(InputError, match=message):
        Pair.from_geometry(gear_geometry((18, 68)) | change).outlines(FINE)
