"""Marking trains and planetary sets. The right figures are the books', or follow from them by hand."""

import random
import tomllib

import pytest

from pitchline import InputError
from pitchline.designing import prepare
from pitchline.homework import assign, check, grade, questions
from pitchline.homework.between_parts import between_parts
from pitchline.homework.habits import habits_of

# Shigley, chapter 18: 540 and 2431 lbf, 720 and 3240 lbf·in, 388.9 and 86.4 rpm.
REDUCER = {
    "method": "shigley",
    "kind": "train",
    "find": ["stage2.Wt"],
    "duty": {"power": 20, "input_speed": 1750, "life": "12000 h"},
    "choices": {"teeth": [[16, 72], [16, 72]], "Pd": 6, "phi": 20},
}
# 356 lbf at both meshes, and 2500 × 17 / 60 = 708.3 rpm.
IDLER = {
    "kind": "train",
    "find": ["n_out"],
    "duty": {"power": 20, "input_speed": 2500, "life": "1000 h"},
    "choices": {"teeth": [[17, 20, 60]], "Pd": 6, "phi": 20},
}
# The teeth of Shigley's example 13-6. The sun, 2 in across, has 630.3 lbf·in and turns at 800 rpm against the carrier.
PLANETARY = {
    "method": "shigley",
    "kind": "planetary",
    "find": ["Wt"],
    "duty": {"power": 10, "input_speed": 1000, "life": "1000 h"},
    "choices": {"N_sun": 20, "N_planet": 30, "N_ring": 80, "planets": 4, "Kgamma": 1.25, "Pd": 10},
}
DUTY = {"power": 20, "input_speed": 1750, "output_speed": [82, 88], "driver": "electric motor", "driven": "uniform"}
DESIGN = {"kind": "train", "duty": DUTY}


def exactly_30(**choices):
    """Shigley's examples 13-4 and 13-5."""
    choices = {"split": "exact", "phi": 20} | choices
    return {"method": "shigley", "kind": "train", "find": ["N", "TV"], "duty": {"ratio": 30}, "choices": choices}


def teeth(*counts):
    return {f"stage{place // 2 + 1}.N{'PG'[place % 2]}": count for place, count in enumerate(counts)}


def not_correct(marking):
    return {s: one.verdict for s, one in marking.answers.items() if one.verdict not in ("correct", "missing")}


@pytest.mark.parametrize(
    "text",
    [
        "stage2.Wt = 2431",
        '"stage2.Wt" = 2431',
        "[stage2]\nWt = 2431",
        '[answers."Stage 2"]\n"W^t" = 2431',
        "[stage1]\nWt = 540\n[stage2]\nWt = 2431\nthis is no TOML",
        '"stage 2 Wt" = 2431',
        '"tangential load (second stage)" = "10.81 kN"',
        "Wt_stage2 = 2431",
        "Wt2 = 2431",
        "Wt = 2431",
    ],
)
def test_ways_to_name_a_stage(text):
    assert check(REDUCER, text.encode()).answers["stage2.Wt"].verdict == "correct"


def test_a_plain_name_is_placed_by_its_figure_or_asked_about():
    marking = check(REDUCER, {"Wt": 1200, "V": 271.5, "T": 3240, "DG": 12})
    assert (marking.entries["Wt"].verdict, marking.entries["Wt"].symbols) == ("ambiguous", ("stage1.Wt", "stage2.Wt"))
    assert marking.entries["T"].symbols == ("shaft2.T",)
    assert marking.entries["DG"].symbols == ("stage1.DG", "stage2.DG")
    assert marking.answers["stage2.vt"].label == "V (stage 2)"


def test_an_address_outweighs_the_figure():
    marking = check(REDUCER, b"[stage2]\nWt = 540")
    assert not_correct(marking) == {"stage2.Wt": "wrong"}
    assert "step 12 of stage 2" in marking.pointer


def test_a_slip_is_carried_into_the_next_stage_whatever_is_shown():
    rng = random.Random(1)
    for _ in range(6):
        load = 540.2 * rng.uniform(1.1, 1.4)
        later = {"shaft2.T": 6 * load, "stage2.Wt": 4.5 * load, "stage2.Wr": 4.5 * 0.364 * load, "T_out": 27 * load}
        shown = rng.sample(sorted(later), 2)
        marking = check(REDUCER, {"stage1.Wt": f"{load:.4g}"} | {symbol: f"{later[symbol]:.4g}" for symbol in shown})
        assert not_correct(marking) == {"stage1.Wt": "wrong"} | dict.fromkeys(shown, "carried")
        assert {marking.answers[symbol].follows for symbol in shown} == {("stage1.Wt",)}


def test_a_second_slip_is_not_carried():
    marking = check(REDUCER, {"stage1.Wt": 600, "stage2.Wt": 2900})
    assert not_correct(marking) == {"stage1.Wt": "wrong", "stage2.Wt": "wrong"}


def test_a_wrong_speed_is_carried_to_the_output():
    later = {"stage2.vt": 279.3, "stage2.Wt": 2363, "TV": 19.69, "n_out": 88.9}
    marking = check(REDUCER, {"stage1.nG": 400} | later)
    assert not_correct(marking) == {"stage1.nG": "wrong"} | dict.fromkeys(later, "carried")


@pytest.mark.parametrize(
    ("problem", "answers", "mistake"),
    [
        (REDUCER, {"TV": 0.0494, "n_out": 35425}, "train_value_upside_down"),
        (REDUCER, {"e": 20.25, "n_out": 35440}, "train_value_upside_down"),
        (REDUCER, {"stage2.Wt": 540, "stage2.Wr": 197}, "load_of_the_stage_before"),
        (REDUCER, {"stage2.vt": 1222, "stage2.NcP": 1.26e9}, "motor_speed_in_later_stage"),
        (REDUCER, {"shaft2.T": 6480, "stage2.Wt": 4860}, "diameter_in_torque"),
        (REDUCER, {"stage1.Wt": 270, "stage2.Wt": 1215}, "diameter_in_torque"),
        (IDLER, {"TV": 3, "n_out": 833.3}, "idler_in_ratio"),
        (IDLER, {"shaft3.sense": "ccw", "sense": "opposite"}, "idler_does_not_reverse"),
        (IDLER, {"stage1.NcG": 2.55e8, "stage2.NcP": 2.55e8}, "idler_cycles_doubled"),
        (PLANETARY, {"ratio": 4, "n_carrier": 250}, "ratio_without_its_one"),
        (PLANETARY, {"Nc_sun": 2.4e8, "vt": 523.6}, "absolute_speed"),
        (PLANETARY, {"Wt": 630.3, "ring_mesh.Wt": 787.9}, "whole_torque_on_one_planet"),
    ],
)
def test_a_named_mistake_costs_once(problem, answers, mistake):
    first, second = answers
    marking = check(problem, answers)
    assert not_correct(marking) == {first: "wrong", second: "carried"}
    assert mistake in marking.answers[first].mistake_ids


def test_an_idlers_strength():
    """With unit factors, the strength needed is the stress; an idler needs it over 0.70 in bending alone."""
    factors = {"F": 2, "Ko": 1, "Ks": 1, "Km": 1, "Kv": 1, "J": 0.3, "I": 0.1, "YN": 1, "ZN": 1, "Cp": 2300}
    problem = IDLER | {"choices": IDLER["choices"] | factors}
    bending, contact = 355.9 * 6 / (2 * 0.3), 2300 * (355.9 / (2 * 17 / 6 * 0.1)) ** 0.5
    right = {"stage1.sat_reqG": round(bending / 0.7), "stage1.sac_reqG": round(contact)}
    assert not not_correct(check(problem, right))
    answers = check(problem, {"stage1.sat_reqG": round(bending), "stage1.sac_reqG": round(contact / 0.7)}).answers
    assert [answers[symbol].mistake_ids for symbol in right] == [("reversal_forgotten",), ("reversal_in_contact",)]


@pytest.mark.parametrize(
    "answers",
    [teeth(16, 96, 16, 80), teeth(18, 90, 17, 102), {"teeth": [[18, 90], [17, 102]]}, teeth(18, 54, 18, 60, 18, 54)],
)
def test_any_teeth_that_give_the_ratio_are_right(answers):
    assert check(exactly_30(), answers | {"TV": 30}).score == 1


@pytest.mark.parametrize(
    ("choices", "answers", "fault"),
    [
        ({}, teeth(16, 88, 16, 88), "exact_ratio"),
        ({}, {"teeth": "16-88, 16-88"}, "exact_ratio"),
        ({}, teeth(12, 72, 16, 80), "stage1.interference"),
        ({"in_line": True}, teeth(16, 96, 16, 80), "stage2.equal_sums"),
        (
            {"in_line": True},
            teeth(18, 108, 21, 105) | {"stage1.Pd": 8, "stage2.Pd": 6},
            "equal_sums_at_unequal_pitches",
        ),
    ],
)
def test_teeth_that_will_not_do_cost_once(choices, answers, fault):
    marking = check(exactly_30(**choices), answers)
    assert [one.mistake_ids for one in marking.answers.values() if one.verdict == "wrong"] == [(fault,)]


def test_unequal_pitches_may_be_in_line():
    """168 teeth of pitch 8 and 126 of pitch 6 both mesh at 10.5 in."""
    answers = teeth(24, 144, 21, 105) | {"stage1.Pd": 8, "stage2.Pd": 6, "stage1.C": 10.5, "TV": 30}
    assert check(exactly_30(in_line=True), answers).all_right


@pytest.mark.parametrize(
    ("answers", "mistake"),
    [
        ({"N_sun": 20, "N_planet": 30, "N_ring": 80, "planets": 3}, "assembly_skipped"),
        ({"Ns": 18, "Np": 36, "Nr": 90, "ratio": 5}, "ratio_without_its_one"),
    ],
)
def test_a_planetary_sets_teeth(answers, mistake):
    problem = {"kind": "planetary", "find": ["N_sun", "N_ring", "ratio"], "duty": {"ratio": 5}}
    marking = check(problem, answers)
    assert [one.mistake_ids for one in marking.answers.values() if one.verdict == "wrong"] == [(mistake,)]


def test_safety_is_that_of_the_students_own_train():
    """The method would take two stages. The third has 2400 lbf on teeth of pitch 4, and twice that on those of 8."""
    sizes = {"Pd": 4, "F": 3, "Av": 8, "HB": 400, "n_out": 85.7}
    three = teeth(18, 54, 18, 50, 20, 49) | sizes
    marking = check(DESIGN, three)
    assert (marking.all_right, marking.design.safe) == (True, True)
    weak = check(DESIGN, three | {"stage3.Pd": 8, "stage3.F": 1.5}).design
    assert weak.safe is False
    assert all(failure.startswith("Stage 3: ") for failure in weak.failures)


@pytest.mark.parametrize("answers", [teeth(18, 54), {"stage_kind": "rack"}, {"N1": 18, "N2": 72}])
def test_a_train_that_is_not_known_is_not_rated(answers):
    assert check(DESIGN, answers).design.safe is None


def test_too_few_stages_are_no_way_to_full_marks():
    problem = exactly_30() | {"find": ["stage1.NP", "stage2.NP"]}
    assert check(problem, {"stages": 1, "stage1.NP": 18}).score < 1


def test_a_number_of_stages_that_cannot_be_is_not_followed():
    marking = check(exactly_30(), {"stages": 7, "TV": 30})
    assert not_correct(marking) == {"stages": "wrong"}


def test_the_questions_follow_the_students_stages():
    problem = DESIGN | {"marking": {"required": ["Wt"]}}
    asked = {one.symbol: one for one in questions(problem, answers={"stages": 3})}
    assert {"stages", "stage1.NP", "stage3.Pd", "stage3.Wt"} <= asked.keys()
    assert (asked["stage3.Wt"].part, asked["stage3.Wt"].required) == ("Stage 3", True)


def test_assign_and_grade(tmp_path):
    (handout,) = assign(REDUCER | {"assign": {"power": [10, 30]}}, ["7"], tmp_path).handouts
    load = 2431 * float(handout.duty["power"]) / 20
    sheet = handout.sheet.read_text().replace('"stage2.Wt" = ""', f'"stage2.Wt" = "{load:.4g}"')
    assert tomllib.loads(sheet)["stage2.Wt"]
    handout.sheet.write_text(sheet)
    assert grade(tmp_path / "assignment.toml", tmp_path / "handouts").markings[0].score == 1


def test_headings_name_their_stage():
    headings = "Student ID,What is the transmitted load Wt in stage 2?,Torque on shaft 2 (lbf·ft),Stage 1: V"
    grades = grade(REDUCER, f"{headings}\n1,2431,270,1222\n".encode())
    assert list(grades.columns.values()) == ["stage2.Wt", "shaft2.T", "stage1.vt"]
    assert grades.markings[0].all_right


@pytest.mark.parametrize("problem", [IDLER, PLANETARY])
def test_every_entry_between_parts_names_symbols_that_exist(problem):
    """One that does not would be passed over in silence."""
    method = prepare(problem).method
    between, habits = between_parts(method), habits_of(method)
    assert {(one.spec.id, one.spec.says) for one in between.mistakes} == {(m.id, m.says) for m in habits.mistake}
    assert {one.spec.id.rpartition(".")[2] for one in between.checks} == {one.id for one in habits.check}


def test_an_instructor_adds_a_mistake_between_stages(tmp_path):
    file = tmp_path / "rules" / "shigley" / "train" / "answers.toml"
    file.parent.mkdir(parents=True)
    entry = '[[mistake]]\nid = "summed"\nsymbols = ["stage.Wt"]\nsays = "Added."\nmend = ""\nformula = "{}"'
    file.write_text(entry.format("stage.Wt + stage_before.Wt"))
    assert check(REDUCER, {"stage2.Wt": 2971}, rules=tmp_path).answers["stage2.Wt"].mistake == "Added."
    file.write_text(entry.format("stage.Wt +"))
    with pytest.raises(InputError, match=r"answers\.toml.*mistake summed"):
        check(REDUCER, {"stage2.Wt": 2971}, rules=tmp_path)
