"""Runs the published examples in cases/. As a script it prints docs/validation.md."""

import tomllib
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import pitchline

CASES = sorted(Path(__file__).with_name("cases").glob("*.toml"))
DEFAULT_PERCENT = 0.5


@dataclass
class Comparison:
    symbol: str
    printed: str
    ours: float
    percent_allowed: float

    @property
    def published(self):
        return float(self.printed)

    @property
    def decimals(self):
        return -Decimal(self.printed).as_tuple().exponent

    @property
    def agrees(self):
        allowed = max(10.0**-self.decimals / 2, abs(self.published) * self.percent_allowed / 100)
        return abs(self.ours - self.published) <= allowed + 1e-9


def compare(path):
    """The case's description, and each published value beside ours."""
    case = tomllib.loads(path.read_text(encoding="utf-8"))
    published, tolerance = case.pop("published"), case.pop("tolerance", {})
    about = {"title": case["title"], "source": case.pop("source"), "remark": case.pop("remark", "")}
    results = pitchline.design(case).results()
    default = tolerance.get("default", DEFAULT_PERCENT)
    return about, [
        Comparison(symbol, printed, results[symbol], tolerance.get(symbol, default))
        for symbol, printed in published.items()
    ]


def page():
    cases = [compare(path) for path in sorted(CASES, key=lambda path: path.name.startswith("iso"))]
    values = [value for _, comparisons in cases for value in comparisons]
    lines = [
        "# Validation",
        "",
        f"Pitchline reproduces {sum(value.agrees for value in values)} of {len(values)} values in {len(cases)} "
        "published calculations. `make validation` writes this page.",
        "",
        "A value agrees if it is within the allowed percentage, or within half of its last printed digit.",
        "The allowance is above 0.5 % only where the source reads charts or rounds as it goes.",
        "Most of the published figures come from transcriptions, not from the printed page.",
    ]
    for about, comparisons in cases:
        lines += ["", f"## {about['title']}", "", f"{about['source']}. {about['remark']}".strip(), ""]
        lines += ["| symbol | published | Pitchline | difference | allowed |", "|---|--:|--:|--:|--:|"]
        for value in comparisons:
            difference = round((value.ours / value.published - 1) * 100, 2) + 0
            allowed = f"{value.percent_allowed:g} %" if abs(difference) <= value.percent_allowed else "half a digit"
            ours = f"{value.ours:.{max(0, min(value.decimals + 1, 6))}f}"
            verdict = allowed if value.agrees else "**does not agree**"
            lines.append(f"| {value.symbol} | {value.printed} | {ours} | {difference:+.2f} % | {verdict} |")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(page(), end="")
