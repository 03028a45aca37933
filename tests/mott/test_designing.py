"""What the procedure does when a check fails, and what it makes of pins."""

import pytest

from pitchline import InputError, design


def changed(problem, duty=None, **choices):
    return design(problem | {"duty": problem["duty"] | (duty or {}), "choices": choices})


def failed(record):
    return {check.id for check in record.failures}


def test_every_step_is_there_under_its_own_number_and_gives_a_value(chipper):
    record = design(chipper)
    assert sorted(int(step.number) for step in record.steps) == list(range(41))
    assert all(record.values_of(step.number) for step in record.steps)


def test_every_choice_has_its_reason(chipper):
    decisions = [entry for entry in design(chipper).values.values() if entry.decision]
    assert len(decisions) > 10
    assert all(entry.reason for entry in decisions)


def test_other_teeth_are_tried_for_a_narrow_speed_range(chipper):
    # 18, 19 and 20 teeth give 477.3, 481.9 or 475.0, and 479.5 rpm.
    record = changed(chipper, {"output_speed": [479, 480]})
    assert (record.values["NP"].value, record.values["NG"].value) == (20, 73)
    assert [attempt.check for attempt in record.attempts] == ["output_speed"]
    assert record.attempts[0].decisions["NP"] == 18


def test_a_tight_space_leads_to_a_finer_pitch_a_wider_face_and_case_hardening(chipper):
    record = changed(chipper, {"max_center_distance": 2.8})
    assert record.verdict == "pass"
    assert record.values["C"].value <= 2.8
    changes = " ".join(attempt.change for attempt in record.attempts)
    assert all(change in changes for change in ("finer pitch", "Widen the face", "Case harden"))
    assert "flame" in record.values["treatment"].value


def test_an_impossible_space_names_the_limit(chipper):
    record = changed(chipper, {"max_gear_diameter": 2})
    assert record.verdict == "fail"
    assert any("max_gear_diameter" in remedy.advice for remedy in record.remedies)


def test_a_ratio_too_large_needs_two_stages(chipper):
    record = changed(chipper, {"output_speed": 50})
    assert [check.id for check in record.failures] == ["single_stage"]
    assert "Two stages" in record.failures[0].message


def test_a_quality_not_rated_at_the_speed_is_refined_unless_pinned(chipper):
    duty = {"power": 100, "input_speed": 3600, "output_speed": 1200, "application": "cement kiln"}
    assert changed(chipper, duty, Pd=4, NP=20).values["Av"].value == 10
    assert "speed_for_quality" in failed(changed(chipper, duty, Pd=4, NP=20, Av=11))


def test_failing_pins_stand_and_each_promised_remedy_works(chipper):
    pins = {"Pd": 16, "NP": 18, "F": 0.75, "Av": 10, "material": "4140 OQT 1000"}
    record = changed(chipper, **pins)
    assert failed(record) == {"contactP", "contactG"}
    assert [record.values[symbol].value for symbol in ("Pd", "NP", "F", "Av")] == [16, 18, 0.75, 10]
    assert record.values["Pcap"].value < 3
    mending = [remedy for remedy in record.remedies if remedy.mends]
    assert mending
    for remedy in mending:
        assert changed(chipper, **pins | {remedy.symbol: remedy.value}).verdict == "pass"


def test_a_pin_keeps_the_computed_value_and_its_reason(chipper):
    entry = changed(chipper, JP={"value": 0.325, "reason": "read from the chart"}).values["JP"]
    assert (entry.value, entry.pinned, entry.reason) == (0.325, True, "read from the chart")
    assert entry.computed == pytest.approx(0.325, rel=0.03)
    assert entry.computed != entry.value


def test_a_near_miss_does_not_read_as_a_tie(chipper):
    pins = {"Pd": 12, "NP": 18, "F": 1, "Av": 10, "material": "4140 OQT 1000"}
    capacity = changed(chipper, **pins).values["Pcap"].value
    [failure] = changed(chipper, {"power": capacity * 1.00004}, **pins).failures
    assert "0.99998, below the 1 required" in failure.message


def test_a_pin_far_from_the_method_is_warned_of(chipper):
    assert any("JP is pinned at 0.6" in warning for warning in changed(chipper, JP=0.6).warnings)


def test_a_pin_that_contradicts_the_geometry_fails(chipper):
    assert "pin_C" in failed(changed(chipper, C=4, Pd=12, NP=18, NG=68))


@pytest.mark.parametrize(
    ("pins", "check"),
    [
        ({"NP": 14, "NG": 53}, "interference"),
        ({"HB": 578}, "hardness_ratedP"),
        ({"material": "1020 hot-rolled"}, "hardness_ratedP"),
        ({"Pd": 12, "NP": 18, "F": 3.5}, "face_to_diameter"),
        ({"mB": 0.4}, "rim_charted"),
    ],
)
def test_outside_a_valid_range_the_design_fails_and_is_still_rated(chipper, pins, check):
    record = changed(chipper, **pins)
    assert check in failed(record)
    assert "Pcap" in record.values


def test_extrapolation_is_never_silent(chipper):
    assert any("10¹⁰ cycles" in warning for warning in changed(chipper, {"life": 200000}).warnings)
    assert any("extrapolated" in warning for warning in changed(chipper, Pd=1).warnings)
    assert "Interpolated" in changed(chipper, {"reliability": 0.95}).values["KR"].notes[0]


def test_the_doubtful_steel_is_flagged(chipper):
    assert any("290 HB" in warning for warning in changed(chipper, material="1340 OQT 1000").warnings)


def test_a_short_life_comes_back_for_the_materials_own_curve(chipper):
    record = changed(chipper, {"life": "1e5 cycles"}, material="4140 OQT 1000", Pd=12)
    assert record.values["YNP"].value == pytest.approx(4.9404 * 1e5**-0.1045)
    assert record.attempts[0].check == "life_curveP"


def test_core_hardness_stays_out_of_the_lines(chipper):
    values = changed(chipper, material="8620 SOQT 300").results()
    assert (values["treatment"], values["HBP"], values["satP"], values["sacP"]) == ("carburized", 388, 55000, 180000)


@pytest.mark.parametrize(
    ("pins", "elastic", "gear"),
    [({"material": "ductile iron"}, 2050, "ductile iron A536"), ({"familyG": "bronze"}, 1950, "bronze B-148")],
)
def test_irons_and_bronzes_on_request(chipper, pins, elastic, gear):
    record = changed(chipper, **pins)
    assert record.verdict == "pass"
    assert record.values["Cp"].value == elastic
    assert record.values["materialG"].value.startswith(gear)


def test_torque_stands_in_for_power(chipper):
    del chipper["duty"]["power"]
    assert changed(chipper, {"torque": 108}).values["P"].value == pytest.approx(108 * 1750 / 63025, rel=1e-4)


def test_life_may_be_an_application(chipper):
    assert changed(chipper, {"life": "Agricultural Equipment"}).values["L"].value == 6000


@pytest.mark.parametrize(
    ("duty", "choices", "field", "says"),
    [
        ({"power": -3}, {}, "duty.power", "greater than zero"),
        ({"power": 0}, {}, "duty.power", "greater than zero"),
        ({"power": float("nan")}, {}, "duty.power", ""),
        ({"power": "3 mm"}, {}, "duty.power", "hp"),
        ({"torque": 100}, {}, "duty.torque", "not both"),
        ({"powr": 3}, {}, "duty.powr", "power"),
        ({"driven": "wood chiper"}, {}, "duty.driven", "wood chipper"),
        ({"reliability": 99}, {}, "duty.reliability", "99 %"),
        ({"life": "-5 h"}, {}, "duty.life", "greater than zero"),
        ({"Pd": 12}, {}, "duty.Pd", "[choices]"),
        ({}, {"reliability": 0.9}, "choices.reliability", "[duty]"),
        ({}, {"NP": 18.5}, "choices.NP", "whole number"),
        ({}, {"np": 18}, "choices.np", "nP"),
        ({}, {"NP": 60, "NG": 20}, "choices.NG", "smaller gear"),
        ({}, {"phi": 17.5}, "choices.phi", "20°, 25°"),
        ({}, {"J": 0.3, "JP": 0.32}, "choices.JP", "remove one"),
        ({}, {"F": [1, 2]}, "choices.F", "one value"),
        ({}, {"grade": 3, "treatment": "flame"}, "choices.grade", "carburized"),
        ({}, {"family": "malleable iron"}, "choices.family", "satP"),
    ],
)
def test_unusable_input_is_refused_by_name(chipper, duty, choices, field, says):
    with pytest.raises(InputError) as refusal:
        changed(chipper, duty, **choices)
    assert refusal.value.field == field
    assert says in str(refusal.value)


@pytest.mark.parametrize("key", ["power", "input_speed", "output_speed", "driver", "driven"])
def test_a_missing_input_is_named(chipper, key):
    del chipper["duty"][key]
    with pytest.raises(InputError, match=f"duty.{key}: is missing"):
        design(chipper)


@pytest.mark.parametrize("key", ["power", "input_speed", "life", "output_speed"])
@pytest.mark.parametrize("size", [1e-300, 1e-12, 1e15, 1e300])
def test_an_absurd_size_gives_a_record_or_our_own_error(chipper, key, size):
    try:
        record = changed(chipper, {key: size})
    except InputError as error:
        assert str(error)
    else:
        assert record.verdict == "fail" or record.warnings or record.advice


GEARS = {"Pd": 12, "NP": 18, "NG": 68, "F": 1, "Av": 10}


def test_given_strengths_name_no_steel_that_lacks_them(chipper):
    record = changed(chipper, Pd=16, sat=55000, sac=180000)
    assert (record.verdict, record.values["material"].value) == ("pass", "material of the given strengths")
    with pytest.raises(InputError, match="55 ksi"):
        changed(chipper, sat=55, sac=180)


def test_quality_may_go_by_its_name(chipper):
    assert changed(chipper, quality="A6").values["Av"].value == 6


@pytest.mark.parametrize("pin", [{"tooth_size": "module 2"}, {"C": 3.6}, {"nG": 465}, {"increaser": True}])
def test_a_pin_cannot_make_the_report_differ_from_the_gears(chipper, pin):
    assert f"pin_{next(iter(pin))}" in failed(changed(chipper, **GEARS, **pin))


def test_a_pin_that_decides_the_verdict_is_warned_of(chipper):
    record = changed(chipper, **GEARS, material="4150 OQT 1300", I=0.125)
    assert record.verdict == "pass"
    assert any("the design would fail" in warning for warning in record.warnings)


@pytest.mark.parametrize("speed", [172, [100, 200]])
def test_a_range_that_reaches_a_ratio_of_10_needs_one_stage(chipper, speed):
    record = changed(chipper, {"output_speed": speed})
    assert (record.verdict, record.values["VR"].value) == ("pass", 10)


def test_fewer_teeth_are_tried_at_each_finer_size():
    duty = {"power": 9.04, "input_speed": 2941, "output_speed": [744.9, 752.3], "max_center_distance": 87.17}
    record = design({"units": "si", "duty": duty | {"driver": "uniform", "driven": "moderate shock"}})
    assert (record.verdict, record.values["m"].value, record.values["NP"].value) == ("pass", 2, 17)


def test_a_chosen_hardness_gets_a_gear_alloy_and_no_warning(chipper):
    record = changed(chipper, HB=320)
    assert (record.values["material"].value, record.warnings) == ("SAE 4140 OQT 1000", [])


def test_mild_steel_cannot_be_flame_hardened(chipper):
    assert "enough_carbonP" in failed(changed(chipper, material="1020 hot-rolled", treatment="flame"))


def test_a_chosen_gear_smaller_than_the_pinion_fails(chipper):
    assert "gear_is_larger" in failed(changed(chipper, NG=12))


def test_one_change_mends_a_steel_chosen_for_both_gears(chipper):
    [remedy] = [one for one in changed(chipper, **GEARS, material="4140 OQT 400").remedies if one.mends]
    assert changed(chipper, **GEARS, **{remedy.symbol: remedy.value}).verdict == "pass"


def test_a_replaced_table_that_lacks_a_column_is_named(chipper, examples, tmp_path):
    text = (examples.parent / "tables/materials/steels.toml").read_text(encoding="utf-8")
    (tmp_path / "tables").mkdir()
    (tmp_path / "tables/steels.toml").write_text(text.replace('"elongation"', '"stretch"'), encoding="utf-8")
    with pytest.raises(InputError, match="table steels needs a column 'elongation'"):
        design(chipper, rules=tmp_path)


@pytest.mark.parametrize("method", ["mott", "shigley"])
def test_a_pair_chosen_in_full_keeps_its_usual_quality(chipper, method):
    record = changed(chipper | {"method": method}, Pd=20, NP=18, F=0.6)
    assert (record.verdict, record.values["Av"].value) == ("fail", 10)
    assert any("finer quality" in remedy.advice for remedy in record.remedies)
