"""A record as the pages see it."""

import re
from collections.abc import Iterator
from functools import partial

from markupsafe import Markup, escape

from ..engine.record import ChartRecord, CheckRecord, Record, StepRecord
from ..guide.changes import what_moved
from ..report.drawing import design_svg
from ..report.margins import factor_text
from ..report.view import ReportView
from ..report.working import origin_of
from .recent import Recent

_NAMED_MOVES = 6
_CHARTS: Recent[tuple[ChartRecord, bool], Markup] = Recent(64)
_DRAWINGS: Recent[object, str] = Recent(32)


class PageView(ReportView):
    def chart(self, chart: ChartRecord, half_page: bool) -> Markup:
        """Placing a chart's labels is slow, and most changes leave a chart as it was."""
        return _CHARTS.remembered((chart, half_page), partial(super().chart, chart, half_page))

    def small_drawing(self) -> Markup:
        """Most changes leave the gears as they were, too."""
        record = self.record
        # Where a train's gears lie depends on more than its summaries.
        gears = record.content_digest() if record.parts else tuple(record.summary.geometry.items())
        key = gears, record.units, record.summary.members
        return Markup(_DRAWINGS.remembered(key, partial(design_svg, record, compact=True)))

    def step_labels(self) -> dict[str, str]:
        return {step.number: f"Step {step.number}: {step.title}" for step in self.record.steps}

    def unmet(self, *severities: str) -> list[CheckRecord]:
        """The checks of these severities that do not hold, the gravest first."""
        checks = self.record.checks
        return [check for severity in severities for check in checks if not check.passed and check.severity == severity]

    def state(self, step: StepRecord) -> str:
        """The one word that says most about a step."""
        entries = self.record.values_of(step.number)
        checks = [check for check in self.record.checks if check.step == step.number]
        unmet = {check.severity for check in checks if not check.passed}
        states = {
            "fails": "fail" in unmet,
            "warning": "warning" in unmet or any(entry.warnings for entry in entries),
            "pinned": any(origin_of(entry) == "pinned" for entry in entries),
            "unconfirmed": any(entry.unconfirmed for entry in entries),
            "choice": any(entry.decision for entry in entries),
            "done": bool(entries or checks),
        }
        return next((state for state, applies in states.items() if applies), "skipped")


def effects(before: Record, after: Record, changed: str) -> Iterator[str]:
    """What a change did to the lowest safety factor, and to the decisions other than the changed symbol."""
    if before.lowest_safety is not None and after.lowest_safety is not None:
        old, new = factor_text(before, before.lowest_safety), factor_text(after, after.lowest_safety)
        yield f"The lowest safety factor {'stays at' if old == new else f'goes from {old} to'} {new}."
    moves = [
        f"{move.symbol} to {move.after.text()}"
        for move in what_moved(before.values, after.values)
        if move.before and move.after and move.after.decision and move.symbol != changed
    ]
    if moves:
        more = f"; and {len(moves) - _NAMED_MOVES} more" * (len(moves) > _NAMED_MOVES)
        yield f"It moves {'; '.join(moves[:_NAMED_MOVES])}{more}."


def with_code(text: str) -> Markup:
    """Messages and rules quote a command in backticks."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def body_of(document: str) -> Markup:
    """The content of one of our own documents, to show inside a page."""
    return Markup(document.partition("<body>")[2].rpartition("</body>")[0])
