import csv
import math
from pathlib import Path

import pytest

from pitchline import InputError, design


def rows(name):
    with Path(__file__).with_name(name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def pair(values, teeth, psi, pitches=2.0, method="mott", **more):
    face = pitches * math.pi / math.sin(math.radians(psi))
    return values("helical", method, Pnd=1.0, psi=psi, NP=teeth[0], NG=teeth[1], F=face, **more)


def test_i_is_that_of_every_entry_of_motts_tables_10_1_and_10_2(values):
    for row in rows("helical_i.csv"):
        scope = pair(values, (int(row["NP"]), int(row["NG"])), float(row["psi"]), phi_n=float(row["phi_n"]))
        assert scope["I"] == pytest.approx(float(row["I"]), abs=0.00051), row


def test_j_follows_motts_figs_10_6_and_10_7_and_shigleys_fig_14_7(values):
    """The charts are for a mate of 75 teeth, and were read to about 0.003."""
    for row in rows("helical_j.csv"):
        teeth = int(row["teeth"])
        scope = pair(values, sorted((teeth, 75)), float(row["psi"]), method=row["method"], phi_n=float(row["phi_n"]))
        assert scope["JP" if teeth < 75 else "JG"] == pytest.approx(float(row["J"]), rel=0.015), row


def with_agma_hob(values, teeth, psi, pitches=2.0, **more):
    scope = pair(values, teeth, psi, pitches, hob_addendum=1.25, hob_radius=0.25, **more)
    scope["mN"] = scope["mN_least"]
    return scope


@pytest.mark.parametrize(
    ("teeth", "psi", "shift", "i", "j"),
    [
        ((17, 135), 15, 0.0, 0.244, (0.48, 0.59)),
        ((35, 55), 15, 0.0, 0.171, (0.56, 0.58)),
        ((21, 35), 30, 0.25, 0.174, (0.49, 0.44)),
    ],
)
def test_the_agma_908_tables(values, teeth, psi, shift, i, j):
    scope = with_agma_hob(values, teeth, psi, xP=shift)
    assert scope["I"] == pytest.approx(i, abs=0.0005)
    assert (scope["JP"], scope["JG"]) == pytest.approx(j, abs=0.005)


@pytest.mark.parametrize(
    ("pitches", "i", "j"), [(0.5, 0.150, 0.430), (1, 0.196, 0.493), (1.5, 0.179, 0.457), (2.5, 0.186, 0.474)]
)
def test_other_face_widths_agree_with_a_separate_calculation_by_agma_908(values, pitches, i, j):
    scope = with_agma_hob(values, (21, 55), 15, pitches)
    assert (scope["I"], scope["JP" if pitches > 1 else "J_narrowP"]) == pytest.approx((i, j), abs=0.0006)


@pytest.mark.parametrize("psi", [15, 30])
def test_no_narrow_face_has_a_j_above_the_charts(values, psi):
    charted = pair(values, (30, 90), psi)["JP"]
    assert all(pair(values, (30, 90), psi, tenths / 10)["JP"] <= charted * (1 + 1e-9) for tenths in range(1, 20))


@pytest.mark.parametrize(("psi", "teeth"), [(15, 16), (20, 15), (25, 14), (30, 12), (45, 7)])
def test_the_fewest_teeth_against_any_gear_are_shigleys(values, psi, teeth):
    assert math.ceil(values("helical", psi=psi, NG=10**6)["NP_min"]) == teeth


def test_a_narrow_face_is_warned_of_and_rated_lower(problem):
    pins = {"Pnd": 10, "psi": 15, "NP": 20, "NG": 70}
    wide, narrow = (design(problem("helical", **pins, F=face)) for face in (2.43, 1.8))
    assert any("axial pitches" in warning for warning in narrow.warnings)
    assert not any("axial pitches" in warning for warning in wide.warnings)
    assert narrow.values["I"].value < 0.95 * wide.values["I"].value
    assert narrow.unconfirmed_behind("JP")


@pytest.mark.parametrize(
    "given",
    [
        {"Pnd": 8, "psi": 30},
        {"mn": 3.175, "psi": 30},
        {"pn": math.pi / 8, "psi": 30},
        {"Pd": 8 * math.cos(math.radians(30)), "psi": 30},
        {"Pd": 8 * math.cos(math.radians(30)), "Pnd": 8},
        {"pn": math.pi / 8, "pc": math.pi / 8 / math.cos(math.radians(30))},
        {"mn": 3.175, "Pd": 8 * math.cos(math.radians(30))},
        {"Pnd": 8, "DoP": 2.5 / math.cos(math.radians(30)) + 0.25},
        {"Pnd": 8, "DG": 7.5 / math.cos(math.radians(30))},
        {"Pnd": 8, "leadP": 5 * math.pi},
        {"Pnd": 8, "phi_n": 20, "phi_t": 22.795877},
        {"Pnd": 8, "px": math.pi / 4},
        {"Pnd": 8, "DP": 2.5 / math.cos(math.radians(30))},
        {"Pnd": 8, "C": 5 / math.cos(math.radians(30))},
    ],
    ids=",".join,
)
def test_the_size_and_the_helix_may_be_given_in_any_form(found, given):
    results = found("helical", ["DoP", "psi"], NP=20, NG=60, **given)
    assert results["psi"] == pytest.approx(30)
    assert results["DoP"] == pytest.approx(20 / (8 * math.cos(math.radians(30))) + 2 / 8)


def test_the_hands_are_opposite_and_so_are_the_thrusts(problem):
    results = design(problem("helical", handG="RH")).results()
    assert (results["handP"], results["handG"]) == ("left", "right")
    assert (results["thrustP"], results["thrustG"]) == ("towards the motor", "away from the motor")
    assert design(problem("helical", handP="left", handG="left")).verdict == "fail"


def test_a_transverse_module_that_needs_a_special_cutter_says_which_symbol_was_meant(problem):
    assert any("Pnd or mn" in warning for warning in design(problem("helical", m=2)).warnings)


def test_a_helix_angle_on_spur_gears_points_to_the_kind(problem):
    with pytest.raises(InputError, match='write kind = "helical"'):
        design(problem("spur", psi=20))


def test_the_fewest_teeth_for_a_ratio_are_shigleys(found):
    """By Shigley's equation for interference, for 2 to 1 at 30°."""
    assert found("helical", ["NP_min"], "shigley", {"ratio": 2}, psi=30)["NP_min"] == pytest.approx(9.64, abs=0.005)
