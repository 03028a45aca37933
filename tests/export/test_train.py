"""The files of a train or a planetary set, read back and held against plane geometry."""

import math
from itertools import combinations

import pytest
import shapely

import pitchline
from pitchline.engine.storage import record_to_toml
from pitchline.export import outlines

DUTY = {"power": 2, "input_speed": 1450, "driver": "electric motor", "driven": "uniform"}
BACKLASH = 0.2


def designed(kind, choices, **duty):
    return pitchline.design({"kind": kind, "units": "si", "duty": DUTY | duty, "choices": {"m": 2, **choices}})


@pytest.fixture(scope="module")
def train():
    """An idler that is the smaller gear and one that is the larger, on shafts out of line; then a ring."""
    choices = {"teeth": [[30, 19, 37, 22], [21, 63]], "stage4.kind": "internal"}
    return designed("train", choices | {"shaft2.angle": 130, "shaft3.angle": 215, "shaft4.angle": 100})


@pytest.fixture
def bodies(read_dxf, polygons):
    """Each gear of the layout by its layer, with a ring as the metal around its hole."""

    def read(drawn):
        document = read_dxf(drawn, "layout")
        layers = [polyline.dxf.layer.lower() for polyline in document.modelspace().query("LWPOLYLINE")]
        found = dict(zip(layers, polygons(document), strict=True))
        return {name: body.envelope.buffer(5) - body if "ring" in name else body for name, body in found.items()}

    return read


def assert_in_mesh(one, other):
    """Half the backlash on each flank, measured across it at the 20° pressure angle."""
    near = one.envelope & other.envelope
    gap = shapely.STRtree(shapely.points(shapely.get_coordinates(one.boundary & near.buffer(1)))).query_nearest(
        other.boundary, return_distance=True
    )[1][0]
    assert not one.intersects(other)
    assert gap == pytest.approx(BACKLASH / 2 * math.cos(math.radians(20)), abs=0.003)


def test_each_gear_is_written_once_and_every_mesh_of_the_layout_has_its_backlash(train, bodies):
    drawn = outlines(train, backlash=BACKLASH)
    gears = ["stage1.gear", "stage1.idler", "stage2.idler", "stage3.pinion", "stage4.pinion", "stage4.ring"]
    assert sorted(drawn.parts) == sorted([*gears, *(f"stage{number}.pair" for number in range(1, 5)), "layout"])
    found = bodies(drawn)
    assert sorted(found) == gears
    for first, second in ((0, 1), (1, 2), (2, 3), (4, 5)):
        assert_in_mesh(found[gears[first]], found[gears[second]])
    # 49 mm along, then 56 mm after turning 50° clockwise.
    center = found["stage2.idler"].centroid
    turn = math.radians(50)
    assert (center.x, center.y) == pytest.approx((49 + 56 * math.cos(turn), -56 * math.sin(turn)), abs=1e-3)


@pytest.mark.parametrize(("sun", "planet", "count"), [(19, 23, 3), (34, 18, 4)])
def test_every_planet_meshes_with_the_sun_and_the_ring(sun, planet, count, bodies):
    drawn = outlines(designed("planetary", {"N_sun": sun, "N_planet": planet, "planets": count}), backlash=BACKLASH)
    assert {"sun", "planet", "ring", "sun_mesh.pair", "ring_mesh.pair", "layout"} == set(drawn.parts)
    found = bodies(drawn)
    planets = [found[f"planet{number + 1}"] for number in range(count)]
    for body in planets:
        assert_in_mesh(body, found["sun"])
        assert_in_mesh(body, found["ring"])
    assert not any(one.intersects(other) for one, other in combinations(planets, 2))


def test_a_shifted_planet_is_the_same_gear_in_both_meshes(read_dxf, polygons):
    choices = {"N_sun": 19, "N_planet": 21, "N_ring": 62, "x_sun": 0.2, "x_planet": 0.2}
    drawn = outlines(designed("planetary", choices), backlash=BACKLASH)
    (alone,), (in_ring, _) = (polygons(read_dxf(drawn, part)) for part in ("planet", "ring_mesh.pair"))
    assert alone.equals_exact(in_ring, 1e-7)
    assert sum(": Backlash 0.2 mm" in note for note in drawn.notes) == 2


def test_bores_go_by_gear_or_by_shaft(train, read_dxf):
    drawn = outlines(train, bore={"shaft4": 12, "stage4.pinion": 10, "Stage 1 idler": "30 mm"})
    circles = read_dxf(drawn, "layout").modelspace().query("CIRCLE")
    bores = {circle.dxf.layer: 2 * circle.dxf.radius for circle in circles if "RING" not in circle.dxf.layer}
    assert bores == {"STAGE1.IDLER": 30, "STAGE3.PINION": 12, "STAGE4.PINION": 10}
    assert sum(text.startswith("Stage 1: The idler's bore leaves a rim") for text in drawn.warnings) == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--pinion-bore", "10"], "name each gear"),
        (["--bore", "10"], "name the gear too"),
        (["--bore", "stage7.gear=10"], "unknown gear or shaft"),
        (["--bore", "stage4.ring=10"], "Stage 4: ring bore"),
        (["--bore", "shaft1=90"], "breaks through the root"),
    ],
)
def test_a_bore_that_cannot_be_made_is_refused(train, run, tmp_path, options, message):
    (tmp_path / "t.record.toml").write_text(record_to_toml(train), encoding="utf-8")
    status, _, errors = run("export", "t.record.toml", *options)
    assert (status, message in errors) == (2, True)
