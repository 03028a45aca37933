"""Bearing reactions, against the statics of the same shaft written out by hand."""

import math

import pytest

PLACES = {"z_A": 0, "z_driven": 2, "z_driving": 7, "z_B": 10}


def reactions(train, choices, shaft="shaft2", places=PLACES, more=()):
    find = [f"{shaft}.{symbol}" for symbol in ("R_A", "R_B", "thrust")] + ["Wt", "Wr", *more]
    placed = {f"{shaft}.{symbol}": place for symbol, place in places.items()}
    return train({"output_speed": None}, choices | placed, find=find).results()


@pytest.mark.parametrize("in_line", [False, True])
def test_a_countershaft_of_spur_gears(train, in_line):
    """In a row the tangential forces add and the radial ones oppose. Folded back, it is the other way round."""
    results = reactions(train, {"teeth": [[16, 72], [16, 72]], "Pd": 6, "in_line": in_line})
    sign = -1 if in_line else 1
    first, second, slope = results["stage1.Wt"], results["stage2.Wt"], math.tan(math.radians(20))
    for bearing, (near, far) in {"A": (0.8, 0.3), "B": (0.2, 0.7)}.items():
        tangential, radial = near * first + sign * far * second, slope * (near * first - sign * far * second)
        assert results[f"shaft2.R_{bearing}"] == pytest.approx(math.hypot(tangential, radial))
    assert results["shaft2.thrust"] == 0


@pytest.mark.parametrize(("angle", "share"), [(180, 2), (90, None)])
def test_the_pin_of_an_idler(train, angle, share):
    places = {"z_A": -1, "z_driven": 0, "z_B": 1, "angle": angle}
    results = reactions(train, {"teeth": [[17, 20, 60]], "Pd": 6}, places=places)
    load, slope = results["stage1.Wt"], math.tan(math.radians(20))
    # At a right angle each radial force lies along the other's tangential force, with it or against it.
    expected = [share * load] if share else [math.sqrt(2) * load * (1 + sign * slope) for sign in (1, -1)]
    assert any(2 * results["shaft2.R_A"] == pytest.approx(each) for each in expected)


@pytest.mark.parametrize(("hand", "sign"), [("right", 1), ("left", -1)])
def test_the_thrust_of_a_helical_pinion_loads_one_bearing_more(train, hand, sign):
    choices = {"teeth": [[18, 36]], "stage_kind": "helical", "Pnd": 12, "psi": 30, "handP": hand}
    results = reactions(train, choices, "shaft1", {"z_A": 0, "z_driving": 3, "z_B": 4}, ["Wx", "DP"])
    load, radial, thrust = (results[f"stage1.{symbol}"] for symbol in ("Wt", "Wr", "Wx"))
    # A right-hand pinion that turns clockwise is pushed towards B, at its pitch radius on the mate's side.
    couple = sign * thrust * results["stage1.DP"] / 2
    assert results["shaft1.R_B"] == pytest.approx(math.hypot(3 * load, 3 * radial + couple) / 4)
    assert results["shaft1.R_A"] == pytest.approx(math.hypot(load, radial - couple) / 4)
    assert results["shaft1.thrust"] == pytest.approx(thrust)


def test_on_a_countershaft_the_thrusts_oppose_unless_the_hands_are_chosen_otherwise(train):
    choices = {"teeth": [[18, 72], [18, 72]], "stage_kind": "helical", "Pnd": 6}
    usual, other = (reactions(train, choices | hand, more=["Wx"]) for hand in ({}, {"stage2.handP": "right"}))
    assert usual["shaft2.thrust"] == pytest.approx(usual["stage2.Wx"] - usual["stage1.Wx"])
    assert other["shaft2.thrust"] == pytest.approx(usual["stage2.Wx"] + usual["stage1.Wx"])


def test_by_iso_the_first_hand_settles_the_others(train):
    choices = {"teeth": [[20, 60], [20, 60]], "stage_kind": "helical", "shaft1.hand_driving": "left"}
    find = ["shaft2.hand_driven", "shaft2.hand_driving", "shaft3.hand_driven"]
    results = train({"output_speed": None}, choices, method="iso6336", find=find).results()
    assert [results[symbol] for symbol in find] == ["right", "right", "left"]


def test_gears_that_overlap_on_their_shaft_are_warned_of(train):
    places = {"shaft2.z_A": 0, "shaft2.z_driven": 4, "shaft2.z_driving": 4.2, "shaft2.z_B": 10}
    assert any("their faces need" in warning for warning in train(choices=places).warnings)
