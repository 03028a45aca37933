import importlib.util
import sys
from pathlib import Path

import pytest

BENCHMARKS = Path(__file__).parents[2] / "benchmarks"


def _loaded(name, file):
    spec = importlib.util.spec_from_file_location(name, BENCHMARKS / file)
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture(scope="session")
def student():
    """The benchmark's simulated student, who shares no formula with the rules."""
    return _loaded("homework_student", "homework_student.py")


@pytest.fixture(scope="session")
def benchmark(student):
    return _loaded("homework_benchmark", "homework.py")


@pytest.fixture
def choices():
    """Those of Mott's wood chipper example."""
    return {"Pd": 12, "NP": 18, "NG": 68, "F": 1, "Av": 11, "enclosure": "open"}


@pytest.fixture
def worked(choices):
    """Mott's wood chipper example, with the book's readings, rounded as the book rounds it."""
    readings = {"Kv": 1.35, "JP": 0.325, "JG": 0.41, "I": 0.104, "Km": 1.31, "ZNP": 0.92}
    results = {"Ko": 1.75, "DP": 1.5, "vt": 687, "Wt": 144, "stP": 16500, "sc": 122900, "sac_reqP": 133600}
    return choices | readings | results


@pytest.fixture
def faults():
    """The verdicts of a marking other than `correct`."""
    return lambda marking: {
        symbol: each.verdict for symbol, each in marking.answers.items() if each.verdict != "correct"
    }
