import math
import random

import pytest

from pitchline.designing import load_method
from pitchline.engine.scope import Scope


@pytest.fixture
def rule():
    """Evaluates one symbol from just the values that it needs."""

    def evaluate(symbol, method="mott", units="us", **given):
        return Scope(load_method(method, units), given)[symbol]

    return evaluate


@pytest.fixture
def ordinary_duty():
    """Draws a duty of 0.25 to 100 hp, 300 to 3600 rpm and ratio 1 to 7, with a speed window of 1 %."""

    def draw(seed):
        rng = random.Random(seed)
        speed = rng.uniform(300, 3600)
        output = speed / rng.choice([rng.uniform(1, 7), rng.uniform(1, 7), rng.uniform(1, 1.1)])
        return {
            "power": f"{math.exp(rng.uniform(math.log(0.25), math.log(100))):.4f} hp",
            "input_speed": speed,
            "output_speed": [0.995 * output, 1.005 * output],
            "driver": rng.choice(["uniform", "light shock", "moderate shock"]),
            "driven": rng.choice(["uniform", "light shock", "moderate shock", "heavy shock"]),
            "life": rng.choice([5, 300, 3000, 20000, 40000]),
            "reliability": rng.choice([0.9, 0.99, 0.995, 0.9999]),
        }

    return draw
