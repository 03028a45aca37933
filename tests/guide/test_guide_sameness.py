"""Whatever the answers, `design` gives the guided values from the guide's problem file."""

import random
import tomllib
from contextlib import suppress

import pytest

from pitchline import InputError
from pitchline.designing import load_library, load_method, prepare
from pitchline.engine.values import format_value
from pitchline.guide import Blocked, Decision, Failure, Finished, Opening, Session
from pitchline.guide.state import State
from pitchline.starter import starter_file

METHODS = load_library().method_names


def values_of(walk):
    return {symbol: entry.value for symbol, entry in walk.values.items()}


def random_problem(method, rng):
    problem = tomllib.loads(starter_file(load_method(method, rng.choice(["us", "si"]))))
    duty = problem["duty"]
    if "output_speed" in duty:
        speed = rng.choice([900, 1450, 1750, 3450])
        duty |= {"power": f"{10 ** rng.uniform(-0.5, 1.7):.2f} hp", "input_speed": speed}
        duty["output_speed"] = round(speed / rng.uniform(1.2, 5))
        if "life" in duty and rng.random() < 0.3:
            duty["life"] = rng.choice([5, 20])
    return problem


def answer_at_random(session, rng):
    question, roll = session.question, rng.random()
    if isinstance(question, Opening):
        session.undo()
    elif isinstance(question, Blocked):
        session.unpin(rng.choice(list(session.state.problem.choices)))
    elif isinstance(question, Failure) and roll < 0.7:
        session.take(rng.choice([*question.offers, None]))
    elif isinstance(question, Decision) and roll < 0.2:
        entry = question.entry
        near = entry.value * rng.uniform(0.8, 1.3) if isinstance(entry.value, float) else entry.value
        session.answer(format_value(rng.choice(question.options or [near]), entry.unit), "a whim")
    elif roll < 0.25:
        session.back(rng.choice(["", rng.choice(session.steps_reached).number]))
    elif roll < 0.29:
        entry = rng.choice([one for one in session.forecast.values.values() if isinstance(one.value, float)])
        session.give(entry.symbol, format_value(entry.value * rng.uniform(0.9, 1.1), entry.unit))
    elif roll < 0.31 and (pins := [one.symbol for one in session.forecast.values.values() if one.pinned]):
        session.unpin(rng.choice(pins))
    else:
        session.accept()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(3))
def test_design_repeats_random_answers(method, seed):
    rng = random.Random(seed)
    session = Session(random_problem(method, rng))
    for _ in range(600):
        if isinstance(session.question, Finished):
            break
        with suppress(InputError):
            answer_at_random(session, rng)
    resumed = Session(State.model_validate_json(session.state.model_dump_json(exclude_defaults=True)))
    designed = prepare(tomllib.loads(resumed.problem().to_toml())).walk()
    assert values_of(designed) == values_of(session.forecast)
    assert designed.passes == session.forecast.passes


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(2))
def test_enter_all_the_way_gives_what_design_gives(method, seed, enter_until):
    problem = random_problem(method, random.Random(seed))
    session = Session(problem)
    enter_until(session)
    designed = prepare(problem).walk()
    assert values_of(session.forecast) == values_of(designed)
    assert values_of(prepare(session.problem()).walk()) == values_of(designed)
    assert session.forecast.passes == designed.passes


@pytest.mark.parametrize("method", METHODS)
def test_every_method_can_be_started_from_nothing(method, enter_until):
    session = Session()
    session.answer(method)
    while isinstance(question := session.question, Opening):
        if question.required:
            rules = session.method.duty.get(question.key) or [session.method.rules[question.key]]
            example = rules[0].spec.example
            if isinstance(example, tuple):
                ends = " to ".join(map(str, example))
                example = (
                    ends if rules[0].spec.end else example[session.method.pairs[rules[0].base].index(question.key)]
                )
            session.answer(str(example))
        else:
            session.accept()
    enter_until(session)
    assert values_of(prepare(session.problem()).walk()) == values_of(session.forecast)
