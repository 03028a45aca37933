import tomllib

import pytest

from pitchline.designing import prepare


def _changed(problem, duty, choices):
    """None removes an entry."""
    sections = {"duty": problem["duty"] | (duty or {}), "choices": problem["choices"] | choices}
    return problem | {name: {k: v for k, v in part.items() if v is not None} for name, part in sections.items()}


class Rating(dict):
    """A walk's values by symbol, with its remarks."""

    def __init__(self, problem):
        walk = prepare(problem).walk()
        super().__init__({symbol: entry.value for symbol, entry in walk.values.items()})
        self.entries, self.passes = walk.values, walk.passes
        self.failed = {check.id: check.message for check in walk.checks if not check.passed}
        self.unconfirmed = {symbol for symbol, entry in walk.values.items() if entry.unconfirmed}


@pytest.fixture
def mill_problem(examples):
    """Makes the rolling mill's problem, with changes."""
    problem = tomllib.loads((examples / "rolling_mill" / "before.toml").read_text(encoding="utf-8"))
    return lambda duty=None, **choices: _changed(problem, duty, choices)


@pytest.fixture
def mill(mill_problem):
    return lambda duty=None, **choices: Rating(mill_problem(duty, **choices))


@pytest.fixture
def spur():
    """Rates a plain spur pair, with changes: d1 = 100 mm, Ft = 10 kN, w = 250 N/mm, v = 5.24 m/s."""
    problem = {
        "method": "iso6336",
        "duty": {"torque": 500, "input_speed": 1000},
        "choices": {"z": [25, 75], "mn": 4, "b": 40, "grade": 6, "cls": "Eh", "KA": 1},
    }
    return lambda duty=None, **choices: Rating(_changed(problem, duty, choices))
