"""How well `iso6336` sizes a pair: the share of random ordinary duties that pass, their margins, attempts and time."""

import math
import random
import statistics
import time
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from pitchline.designing import prepare

DUTIES = 200


@dataclass(frozen=True)
class Outcome:
    passes: bool
    margin: float  # the lowest safety factor over the one required
    attempts: int
    seconds: float
    center_distance: float


def ordinary_duty(draw: random.Random) -> dict[str, Any]:
    """0.5 to 500 kW, at a ratio of 1.2 to 7."""
    speed = draw.choice([300, 730, 960, 1450, 1750, 2900])
    return {
        "power": round(0.5 * 1000 ** draw.random(), 2),
        "input_speed": speed,
        "output_speed": round(speed / draw.uniform(1.2, 7), 1),
        "life": draw.choice([5000, 20000, 50000]),
        "driver": "electric motor",
        "driven": draw.choice(["uniform", "light shock", "moderate shock", "heavy shock"]),
    }


def sized(kind: str, duty: dict[str, Any], choices: dict[str, float]) -> Outcome:
    """Design one pair, timing the walk alone."""
    job = prepare({"method": "iso6336", "kind": kind, "duty": duty, "choices": choices})
    start = time.process_time()
    walk = job.walk()
    seconds = time.process_time() - start
    pair = walk.scope
    pitting = min(pair["SH_1"], pair["SH_2"]) / pair["SHmin"]
    breakage = min(pair["SF_1"], pair["SF_2"]) / pair["SFmin"]
    return Outcome(walk.passes, min(pitting, breakage), len(walk.attempts) + 1, seconds, pair["a"])


def main() -> None:
    """Each duty is designed freely, and then at a center distance from 5 to 60 % larger."""
    draw = random.Random(1)
    outcomes = defaultdict(list)
    for number in range(DUTIES):
        kind, duty = ("spur", "helical")[number % 2], ordinary_duty(draw)
        free = sized(kind, duty, {})
        outcomes[kind, "free"].append(free)
        centers = 5 * math.ceil(free.center_distance * draw.uniform(1.05, 1.6) / 5)
        outcomes[kind, "given"].append(sized(kind, duty, {"a": centers}))
    for (kind, centers_are), group in outcomes.items():
        margins = [each.margin for each in group]
        print(
            f"{kind}, center distance {centers_are}: {sum(each.passes for each in group)} of {len(group)} pass;",
            f"margin {min(margins):.2f}, median {statistics.median(margins):.2f}, most {max(margins):.2f};",
            f"at most {max(each.attempts for each in group)} attempts;",
            f"median {statistics.median(each.seconds for each in group):.2f} s",
        )


if __name__ == "__main__":
    main()
