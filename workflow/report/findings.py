"""What page 1 says of a design, and how much of that it has room for."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import ceil

from ..engine.part_record import address_of
from ..engine.record import Record, SummaryRow
from .documents import Paper
from .margins import factor_text
from .stage_tables import named_together, shaft_table, shared_rows, stage_lines

# Page 1 is measured in lines of text. These figures suit Letter, the shorter paper, in DejaVu Sans, the widest font.
_PAGE_LINES = 29.0
_A4_LINES, _SMALL_DRAWING_LINES, _LEFT_OUT_LINES = 3.5, 2.5, 2
_TABLE_ROW = 1.25
_LINE_CHARS, _TITLE_CHARS, _HEADLINE_CHARS, _CELL_CHARS = 105, 50, 75, 24
_COLUMN_CHARS, _GEARS_CHARS, _SMALL_LINE, _LAYOUT_SAVES = 32, 58, 0.92, 4.8  # of a train or a planetary set
_PLURALS = {
    "Fails": ("failure", "failures"),
    "Limit": ("limit", "limits"),
    "Remedy": ("remedy", "remedies"),
    "Would help": ("partial remedy", "partial remedies"),
    "Warning": ("warning", "warnings"),
    "† Unconfirmed": ("unconfirmed branch", "unconfirmed branches"),
    "Advice": ("piece of advice", "pieces of advice"),
}


@dataclass(frozen=True)
class Finding:
    label: str
    text: str
    step: str = ""

    @property
    def alert(self) -> bool:
        return self.label in ("Fails", "Limit", "Warning", "† Unconfirmed")


@dataclass(frozen=True)
class Findings:
    every: list[Finding]
    first_page: list[Finding]
    crowded: bool  # the drawing gives up some of its room

    @property
    def left_out(self) -> str:
        """Such as "2 more warnings and 1 more remedy"; empty if page 1 holds them all."""
        counts = Counter(finding.label for finding in self.every if finding not in self.first_page)
        phrases = [f"{count} more {_PLURALS[label][count > 1]}" for label, count in counts.items()]
        return " and ".join(filter(None, (", ".join(phrases[:-1]), *phrases[-1:])))


def findings_of(record: Record, paper: Paper) -> Findings:
    every = list(dict.fromkeys(_findings(record)))
    room, needed = _room(record) + _A4_LINES * (paper == "a4"), sum(map(_lines, every))
    if needed <= room + _SMALL_DRAWING_LINES:
        return Findings(every, every, crowded=needed > room)

    def claim(finding: Finding) -> tuple[bool, bool, bool, int]:
        """The first of each kind goes in before the other failures, so that they cannot hide a warning."""
        turn = sum(other.label == finding.label for other in every[: every.index(finding)])
        return finding.label in ("Advice", "Would help"), turn > 0, finding.label != "Fails", turn

    kept: list[Finding] = []
    for finding in sorted(every, key=claim):
        is_first_failure = finding.label == "Fails" and not kept  # a long train's tables must not push it out
        fits = sum(map(_lines, (*kept, finding))) <= room + _SMALL_DRAWING_LINES - _LEFT_OUT_LINES
        if fits or (is_first_failure and record.parts):
            kept.append(finding)
    return Findings(every, [finding for finding in every if finding in kept], crowded=True)


def _findings(record: Record) -> Iterator[Finding]:
    yield from (Finding("Fails", check.message, check.step) for check in record.failures)
    remedies = record.remedies
    yield from (Finding("Limit", remedy.advice) for remedy in remedies if remedy.value is None)
    enough = [remedy for remedy in remedies if remedy.value is not None and remedy.mends]
    for remedy in enough or [remedy for remedy in remedies if remedy.value is not None]:
        lowest = remedy.lowest_safety
        outcome = f" The lowest safety factor would be {factor_text(record, lowest)}." if lowest else ""
        if remedy.mends:
            yield Finding("Remedy", remedy.advice + outcome)
        else:
            yield Finding("Would help", f"{remedy.advice}{outcome} Not enough alone.")
    steps = {text: entry.step for entry in record.values.values() for text in (*entry.warnings, *entry.unconfirmed)}
    steps |= {check.message: check.step for check in record.checks}
    yield from (Finding("Warning", text, steps[text]) for text in record.warnings)
    for text in dict.fromkeys(text for entry in record.values.values() for text in entry.unconfirmed):
        symbols = (symbol for symbol, entry in record.values.items() if text in entry.unconfirmed)
        parts = named_together(record, map(address_of, symbols))
        yield Finding("† Unconfirmed", f"{parts}: {text}" if parts else text, steps[text])
    yield from (Finding("Advice", text, steps[text]) for text in record.advice)


def _lines(finding: Finding) -> float:
    return ceil((len(finding.text) + 10) / _LINE_CHARS) + _TABLE_ROW - 1


def _wrapped(record: Record, rows: Sequence[SummaryRow]) -> int:
    """How many rows take a second line in one of three columns."""
    return sum(len(row.label) + len(record.values[row.symbols[0]].text()) > _COLUMN_CHARS for row in rows)


def _stage_tables(record: Record) -> float:
    """The lines that the shafts and the stages take, less those that their drawing saves against a pair's."""
    lines = _TABLE_ROW * (len(shaft_table(record).lines) + 2) - _LAYOUT_SAVES
    for stage in stage_lines(record):
        gears = sum(ceil(len(text) / _GEARS_CHARS) for text in (stage.gears, stage.roles))
        lines += _SMALL_LINE * max(2 * len(stage.factors), gears) + _TABLE_ROW - 1
    return lines


def _room(record: Record) -> float:
    def height(*tables: Sequence[SummaryRow]) -> float:
        cells = ([record.values[symbol].text() for symbol in row.symbols] for rows in tables for row in rows)
        return sum(
            _TABLE_ROW + (len(set(texts)) * max(map(len, texts), default=0)) // (1.5 * _CELL_CHARS) for texts in cells
        )

    summary = record.summary
    tables = max(height(summary.duty, summary.results), height(summary.found, summary.design, summary.safety))
    if record.parts:
        columns = (shared_rows(record, summary.duty), summary.found, summary.design, summary.results)
        tables = max(height(rows) + _wrapped(record, rows) for rows in columns) + _stage_tables(record)
    headings = 2 * (len(record.title) // _TITLE_CHARS) + 1.5 * (len(summary.headline) // _HEADLINE_CHARS)
    notices = 2 * (record.digest != record.content_digest()) + 2 * (record.problem.units not in (None, record.units))
    footnotes = bool(record.reviews) + any(entry.unconfirmed for entry in record.values.values())
    return _PAGE_LINES - tables - headings - notices - footnotes
