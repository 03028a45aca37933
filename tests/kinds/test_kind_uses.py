"""Each kind is guided, verified, marked, assigned and shown like a spur pair."""

import tomllib

import pytest

from pitchline import InputError, design
from pitchline.designing import load_method
from pitchline.guide import Finished, Opening, Session
from pitchline.homework import assign, check
from pitchline.materials import compare_materials
from pitchline.review import diff, save_record, verify
from pitchline.starter import starter_file

KINDS = [(method, kind) for method in ("mott", "shigley") for kind in ("helical", "internal", "rack")]


def starter(method, kind, units="us"):
    return tomllib.loads(starter_file(load_method(method, units, kind=kind)))


@pytest.mark.parametrize(("method", "kind"), KINDS)
def test_the_starter_file_passes_and_its_record_verifies(method, kind, tmp_path):
    record = design(starter(method, kind, "si" if method == "shigley" else "us"))
    assert (record.verdict, record.problem.kind) == ("pass", kind)
    save_record(record, tmp_path / "pair.record.toml")
    assert verify(tmp_path / "pair.record.toml").intact


@pytest.mark.parametrize(("method", "kind"), KINDS)
def test_the_methods_own_working_gets_full_marks(method, kind):
    problem = starter(method, kind)
    shown = (entry for entry in design(problem).values.values() if not (entry.intermediate or entry.origin == "given"))
    answers = {entry.symbol: float(f"{entry.value:.4g}") for entry in shown if isinstance(entry.value, float | int)}
    marking = check(problem, answers)
    assert {key: entry.verdict for key, entry in marking.entries.items() if entry.verdict != "correct"} == {}


HELICAL = {"Pnd": 10, "psi": 30, "NP": 17, "NG": 52, "F": 1.5}


@pytest.mark.parametrize(
    ("method", "kind", "choices", "answer", "mistake"),
    [
        # Shigley's example 14-5 prints these two.
        ("shigley", "helical", HELICAL, {"JP": 0.423}, "multiplier_of_own_teeth"),
        ("shigley", "helical", HELICAL, {"JG": 0.529}, "multiplier_of_own_teeth"),
        ("mott", "helical", HELICAL | {"NP": 30, "NG": 92}, {"JP": 0.503}, "bending_factor_from_other_book"),
        ("mott", "helical", HELICAL, {"Wt": 200, "Wr": 72.8}, "radial_force_with_normal_angle"),
        ("mott", "helical", HELICAL, {"Wt": 200, "TG": 1201}, "diameter_in_torque"),
        ("mott", "helical", HELICAL, {"px": 47.1}, "axial_pitch_from_diametral"),
        ("mott", "helical", HELICAL, {"mn": 0.1}, "module_without_millimetres"),
        ("mott", "helical", HELICAL, {"psi_b": 28.48}, "base_helix_with_normal_angle"),
        ("mott", "helical", HELICAL, {"Pd": 8.66, "DP": 1.7}, "diameter_from_normal_size"),
        ("shigley", "internal", {"Pd": 8, "NP": 24, "NG": 84}, {"C": 6.75}, "sum_of_radii"),
        ("shigley", "internal", {"Pd": 8, "NP": 24, "NG": 84}, {"I": 0.125}, "pitting_factor_of_external_gear"),
        ("mott", "rack", {"Pd": 6, "NP": 24}, {"turns": 15}, "turns_without_pi"),
    ],
)
def test_a_known_mistake_is_named(problem, method, kind, choices, answer, mistake):
    stated = problem(kind, method, **choices)
    stated["duty"].pop("output_speed", None)
    *_, symbol = answer
    assert mistake in check(stated, answer).answers[symbol].mistake_ids


@pytest.mark.parametrize("kind", ["helical", "internal", "rack"])
def test_a_class_gets_variants_that_differ(kind, tmp_path):
    roster = tmp_path / "roster.csv"
    roster.write_text("id,name\ns1,Ada\ns2,Bo\n", encoding="utf-8")
    handouts = assign(starter("mott", kind), roster, tmp_path / "out").handouts
    problems = [tomllib.loads(handout.problem.read_text(encoding="utf-8")) for handout in handouts]
    assert [problem["kind"] for problem in problems] == [kind, kind]
    assert problems[0]["duty"] != problems[1]["duty"]


@pytest.mark.parametrize("kind", ["helical", "internal", "rack"])
def test_the_guide_takes_a_kind_with_the_method_and_ends_in_the_same_design(kind):
    session = Session()
    session.answer(f"mott {kind}")
    duty = starter("mott", kind)["duty"]
    while isinstance(session.question, Opening):
        session.answer(str(duty.get(session.question.key, "")))
    session.accept_rest()
    assert isinstance(session.question, Finished)
    record = design(session.problem())
    assert (record.problem.kind, record.verdict) == (kind, "pass")
    assert record.lowest_safety == session.forecast.scope["SF_lowest"]


def test_two_kinds_are_told_apart_when_compared(problem):
    assert diff(design(problem("spur")), design(problem("helical"))).methods == ("mott", "mott helical")


def test_materials_are_not_ranked_on_the_wrong_gear(problem):
    with pytest.raises(InputError, match="kind: materials are compared on spur gears"):
        compare_materials(problem("helical"))


def test_a_method_without_the_kind_names_those_that_have_it(problem):
    with pytest.raises(InputError, match="for rack, use method mott or shigley"):
        design(problem("rack", "iso6336"))
