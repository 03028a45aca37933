"""Profile shift, 14.5° teeth and a fixed center distance."""

import math
import shutil

import pytest

from pitchline import InputError, design

ROBOT = {
    "duty": {"torque": "2.42 Nm", "input_speed": 2655, "life": "50 h"},
    "choices": {"NP": 14, "NG": 50, "Pd": 20, "F": 0.375, "Ko": 1.25},
}
FAN = {"power": 7.5, "input_speed": 1450, "output_speed": 483, "driver": "electric motor", "driven": "fan"}


def with_choices(problem, **choices):
    return problem | {"choices": problem["choices"] | choices}


def test_the_shifted_pair_of_sdp_si_table_4_4():
    """SDP/SI, Elements of Metric Gear Technology: module 3, 12 and 24 teeth, shifted by 0.6 and 0.36."""
    choices = {"m": 3, "NP": 12, "NG": 24, "xP": 0.6, "xG": 0.36}
    results = design({"units": "si", "find": ["phi_w", "C", "Do", "DR"], "choices": choices}).results()
    published = {"phi_w": 26.0886, "C": 56.4999, "DoP": 44.840, "DoG": 79.400, "DRP": 32.100, "DRG": 66.660}
    assert {symbol: results[symbol] for symbol in published} == pytest.approx(published, abs=0.0006)


def test_a_pinion_that_interferes_is_offered_the_shift_that_mends_it():
    record = design(ROBOT)
    assert [check.id for check in record.failures] == ["interference"]
    shift = next(remedy for remedy in record.remedies if remedy.symbol == "xP")
    mended = design(with_choices(ROBOT, xP=shift.value))
    assert mended.verdict == "pass"
    assert mended.values["C"].value == pytest.approx(1.6)
    assert mended.summary.geometry["shift_2"] == -shift.value


@pytest.mark.parametrize("method", ["mott", "shigley"])
def test_a_pinion_of_8_teeth_passes_with_a_shift_and_keeps_a_land(method):
    choices = {"NP": 8, "NG": 40, "Pd": 10, "F": 0.8, "Ko": 1, "xP": 0.55}
    record = design({"method": method, "duty": {"power": 0.5, "input_speed": 1000}, "choices": choices})
    assert record.verdict == "pass"
    tip, base = record.values["DoP"].value * 10, 8 * math.cos(math.radians(20))
    at_tip, at_pitch = math.acos(base / tip), math.radians(20)
    half = (math.pi / 2 + 2 * 0.55 * math.tan(at_pitch)) / 8 + math.tan(at_pitch) - at_pitch - math.tan(at_tip) + at_tip
    assert tip * half == pytest.approx(0.25)


def test_a_tiny_shift_changes_j_and_i_by_little(values):
    plain, shifted = (values("spur", Pd=8.0, NP=24, NG=60, xP=shift) for shift in (0.0, 1e-6))
    for symbol in ("JP", "JG", "I", "mf", "DoP", "hk"):
        assert shifted[symbol] == pytest.approx(plain[symbol], rel=1e-5)


def test_a_tiny_shift_does_not_lift_an_undercut_pinion_above_the_chart(values):
    assert values("spur", Pd=8.0, NP=14, NG=20, xP=0.001)["JP"] <= 0.234  # Mott, Fig. 9-10


def test_a_users_older_step_cannot_ignore_a_shift(tmp_path, examples):
    own = tmp_path / "rules" / "mott" / "19_pitting_geometry.toml"
    own.parent.mkdir(parents=True)
    shutil.copy(examples.parent / "rules" / "mott" / own.name, own)
    assert design(with_choices(ROBOT, xP=0.2), rules=tmp_path).verdict == "pass"
    own.write_text(own.read_text(encoding="utf-8").replace('provides = ["may_shift"]', ""), encoding="utf-8")
    with pytest.raises(InputError, match=r"choices.xP: .*no account of profile shift"):
        design(with_choices(ROBOT, xP=0.2), rules=tmp_path)


def test_lewis_refuses_a_shift():
    with pytest.raises(InputError, match="no account of profile shift"):
        design({"method": "lewis", "find": ["DoP"], "choices": {"m": 2, "NP": 20, "NG": 40, "xP": 0.3}})


def test_14_5_degree_teeth_are_rated_and_j_is_marked_as_unconfirmed():
    problem = {"duty": {"power": 0.1, "input_speed": 100}, "choices": {"Ko": 1, "NP": 33, "NG": 33, "Pd": 12}}
    old, usual = design(with_choices(problem, phi=14.5)), design(problem)
    assert old.verdict == "pass"
    assert old.unconfirmed_behind("JP")
    assert old.values["JP"].value < usual.values["JP"].value


def test_a_center_distance_is_met_by_teeth_where_they_fit():
    results = design({"units": "si", "duty": FAN, "choices": {"C": 125}}).results()
    assert [results[symbol] for symbol in ("NP", "NG", "m", "xP", "xG")] == [25, 75, 2.5, 0, 0]


@pytest.mark.parametrize("kind", ["spur", "internal"])
def test_where_no_teeth_fit_a_shift_meets_it(kind):
    record = design({"kind": kind, "units": "si", "duty": FAN, "choices": {"C": 125.7, "m": 3}})
    results = record.results()
    teeth = results["NG"] + (results["NP"] if kind == "spur" else -results["NP"])
    assert record.verdict == "pass"
    assert 3 * teeth / 2 * math.cos(math.radians(20)) / math.cos(math.radians(results["phi_w"])) == pytest.approx(125.7)


def test_a_helical_pair_meets_it_by_its_helix():
    record = design({"kind": "helical", "units": "si", "duty": FAN, "choices": {"C": 100}})
    results = record.results()
    assert (record.verdict, results["xP"]) == ("pass", 0)
    diameters = (results["NP"] + results["NG"]) * results["mn"] / math.cos(math.radians(results["psi"]))
    assert diameters == pytest.approx(200)


def test_a_whole_chosen_pair_at_another_distance_fails_and_is_offered_the_shift():
    problem = {"units": "si", "duty": FAN, "choices": {"C": 126, "m": 2.5, "NP": 25, "NG": 75}}
    record = design(problem)
    assert record.verdict == "fail"
    shift = next(remedy for remedy in record.remedies if remedy.id == "shift_chosen_pair")
    assert design(with_choices(problem, **{shift.symbol: shift.value})).verdict == "pass"


@pytest.mark.parametrize(("distance", "psi"), [(160, 20), (125, 15), (143, 25)])
def test_with_the_helix_chosen_too_the_diameters_are_those_of_the_teeth(distance, psi):
    record = design({"kind": "helical", "units": "si", "duty": FAN, "choices": {"C": distance, "psi": psi}})
    results = record.results()
    assert record.verdict == "pass"
    assert results["DP"] == pytest.approx(results["NP"] * results["mn"] / math.cos(math.radians(psi)))
    assert results["C_mesh"] == pytest.approx(distance, rel=1e-4)


def test_a_center_distance_at_which_the_teeth_would_jam_fails():
    duty = {"power": 7.5, "input_speed": 1750}
    choices = {"Ko": 1, "m": 2, "NP": 50, "NG": 200, "C": 249.51}
    assert "center_met" in [check.id for check in design({"units": "si", "duty": duty, "choices": choices}).failures]


def test_where_the_teeth_that_fit_miss_the_speed_one_fewer_is_shifted_to_fit():
    duty = {"power": 3, "input_speed": 1750, "output_speed": 655}
    record = design({"duty": duty, "choices": {"Ko": 1, "C": 4, "Pd": 8}})
    assert (record.verdict, record.values["NP"].value, record.values["NG"].value) == ("pass", 17, 46)


def test_shifted_teeth_push_apart_along_the_working_line_of_action():
    choices = {"m": 3, "NP": 12, "NG": 24, "xP": 0.6, "xG": 0.36, "Wt": 1000}
    results = design({"units": "si", "find": ["Wr", "Wn"], "choices": choices}).results()
    assert results["Wr"] == pytest.approx(results["Wn"] * math.sin(math.radians(26.0886)), rel=1e-5)


def test_a_narrow_speed_range_at_a_fixed_distance_does_not_drive_the_teeth_fine(chipper):
    record = design(chipper | {"choices": {"C": 3.03}})
    assert record.verdict == "pass"
    assert record.values["NP"].value < 30
