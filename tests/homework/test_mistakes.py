import json
import random
import re

import pytest

from pitchline.homework import check, feedback_html


def test_each_known_mistake_is_found_and_named(benchmark):
    rng = random.Random(3)
    results = {slip: benchmark.accuracy(slip, 2, rng) for slip in benchmark.SLIPS}
    assert {slip: (found, named + among) for slip, (found, named, among) in results.items()} == dict.fromkeys(
        results, (2, 2)
    )


def test_a_mistake_in_a_value_that_is_not_shown_is_named(chipper, choices):
    answer = check(chipper, choices | {"sac_reqP": 122600 / 0.9237 / (68 / 18) ** 0.5}).answers["sac_reqP"]
    assert answer.mistake_ids == ("gear_diameter_in_contact_stress",)
    assert answer.mistake.startswith("In sc")


@pytest.mark.parametrize("factor", [0.37, 0.9, 1.1, 1.37, 3.3])
@pytest.mark.parametrize("symbol", ["vt", "Wt", "stP", "sc"])
def test_where_nothing_fits_nothing_is_named(symbol, factor, chipper, worked):
    answer = check(chipper, worked | {symbol: worked[symbol] * factor}).answers[symbol]
    assert (answer.verdict, answer.mistake) == ("wrong", None)


def test_mistakes_that_fit_equally_are_all_named(chipper):
    chipper["duty"] |= {"driver": "light shock", "driven": "moderate shock"}
    chipper["choices"] = {"mB": 1.0975}  # KB = 8/7, as is 2.0/1.75
    right = check(chipper, {"Ko": 1.75, "sc": 1}).answers["sc"].expected
    answer = check(chipper, {"Ko": 1.75, "sc": right * (8 / 7) ** 0.5}).answers["sc"]
    assert set(answer.mistake_ids) == {"rim_factor_in_contact_stress", "another_overload_factor"}
    assert answer.mistake.startswith("More than one")


@pytest.mark.parametrize(
    ("answers", "slip"),
    [
        ({"sc": 122.6}, "ksi_for_psi"),
        ({"Pdes": 5.25 * 0.7457}, "kW_for_hp"),
        ({"DP": 38.1}, "mm_for_in"),
        ({"DG": 68 / 24}, "radius_for_diameter"),
        ({"vt": 687.2 / 2}, "radius_for_diameter"),
        ({"Wr": 144.06 * 0.006092}, "rad_for_°"),
        ({"TP": 9.004}, "lbf·ft_for_lbf·in"),
    ],
)
def test_slips_of_units_are_found_in_any_value(answers, slip, chipper, choices):
    assert check(chipper, choices | answers).first_wrong.mistake_ids == (slip,)


def test_steel_s_line_is_no_use_for_cast_iron(chipper, choices):
    answers = choices | {"familyP": "cast iron", "familyG": "cast iron", "Cp": 1960}
    hardness = (122600 * 1960 / 2300 / 0.9237 - 29100) / 322
    answer = check(chipper, answers | {"HB_req_contactP": hardness}).answers["HB_req_contactP"]
    assert (answer.verdict, answer.mistake_ids) == ("wrong", ("steel_line_for_iron",))


def test_an_instructor_adds_a_mistake(chipper, choices, tmp_path):
    step = tmp_path / "rules/mott/12_speed_and_forces.toml"
    step.parent.mkdir(parents=True)
    step.write_text(
        'extends = "mott/12_speed_and_forces"\n[[mistake]]\nid = "sine"\nsymbol = "Wr"\nformula = "Wt * sin(phi)"\n'
        'says = "That is {Wt} times the sine."\nmend = "Use the tangent."\n'
    )
    answers = choices | {"Wr": 49.3}
    assert check(chipper, answers).answers["Wr"].mistake is None
    assert check(chipper, answers, rules=tmp_path).answers["Wr"].mistake == "That is 144.1 lbf times the sine."
    assert check(chipper, answers, rules=tmp_path, hints=True).answers["Wr"].mistake is None
    assert "design power" in check(chipper, choices | {"Wt": 252}, rules=tmp_path).answers["Wt"].mistake


def test_hints_hold_no_number_but_the_student_s_own(chipper, examples):
    chipper["marking"] = {"required": ["Wt", "sc", "stP"]}
    chipper["choices"] = {"Av": 11}
    marking = check(chipper, {"Av": 9, "NG": 67, "NP": 18, "F": 1.5, "Wt": 252, "HBP": 111, "Kv": 3}, hints=True)
    assert marking.first_wrong.question.symbol == "NG"
    article = check(examples / "rolling_mill/before.toml", examples / "rolling_mill/article_answers.toml", hints=True)
    for each in (marking, article):
        data = each.as_json()
        for answer in data["answers"].values():
            for key in ("typed", "step", "unit", "weight", "credit", "mistake_ids"):
                del answer[key]
        del data["score"]
        assert not re.findall(r"(?<!\w)\d+", json.dumps(data, ensure_ascii=False))
    assert "144" not in feedback_html(marking).partition("<body>")[2]


@pytest.mark.parametrize(
    ("answers", "slip"),
    [
        ({"sac_reqP": 132700, "HB_req_contactP": (132700 - 29.1) / 0.322}, "psi_taken_for_ksi"),
        ({"sc": "122600 ksi"}, "psi_taken_for_ksi"),
        ({"Wt": 144.06 / 0.7457}, "hp_taken_for_kW"),
        ({"C": 7.167}, "diameter_for_radius"),
    ],
)
def test_a_unit_may_be_converted_once_too_often(answers, slip, chipper, choices):
    assert check(chipper, choices | answers).first_wrong.mistake_ids == (slip,)


def test_few_misreadings_are_named_by_chance(chipper, choices):
    figures = [round(0.95 + step / 100, 2) for step in range(95)]
    ids = {each: check(chipper, choices | {"Kv": each}).answers["Kv"].mistake_ids for each in figures}
    named = [each for each in figures if ids[each] not in ((), ("too_few_figures",))]
    assert 1.07 in named
    barth = [(1200 + 687.2) / 1200, (50 + 687.2**0.5) / 50]
    misread = [each for each in named if all(abs(each - factor) > 0.008 for factor in barth)]
    assert misread == pytest.approx([1.07] * len(misread), abs=0.025)  # Kv for Av 6 at 687 ft/min


def test_an_unlikely_alternative_needs_more_figures(chipper, choices):
    def named(stress):
        return check(chipper, choices | {"sc": stress}).answers["sc"].mistake_ids

    assert named(104000) == ("elastic_coefficient_of_iron", "another_overload_factor")  # Cp 1960, or Ko 1.25
    assert named(139000) == ()  # Ko 2.25 gives 139,010
    assert named(139010) == ("another_overload_factor",)


def test_a_zero_is_not_put_down_to_a_mistake(chipper):
    marking = check(chipper, dict.fromkeys(("VR", "I", "NcP", "NcG", "YNP", "ZNP"), 0))
    assert [answer.mistake for answer in marking.answers.values()] == [None] * 6
