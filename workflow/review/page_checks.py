"""Checks a PDF's pages against the record that is attached to it."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from os.path import commonprefix

from ..report import render_html
from ..report.printed_text import Block, PrintedText, compared, printed_text
from ..version import MADE_WITH
from .describing import Edit
from .opening import PRINTED_DIGITS, Report
from .printed_figures import check_figures

_PAGE_NUMBER = re.compile(r"Page(\d+)of(\d+)$")
_QUOTED_BEFORE, _QUOTED_AFTER = 30, 20


def check_pages(report: Report, *, sound: bool) -> tuple[tuple[Edit, ...], tuple[str, ...]]:
    """The edits that the pages show, and notes on what was checked. Unless the record is `sound`, only its digest."""
    edits = [*_foreign_pages(report)] or [*_missing_pages(report)]
    notes = []
    if sound and not edits:
        edits, checked = _check_text(report)
        if not edits:
            notes.append(f"All {len(report.pages)} pages are there, and {checked}")
    if report.annotated:
        notes.append("Notes or marks were added in a viewer. They lie over the pages, and were not checked.")
    return tuple(edits), tuple(notes)


def _check_text(report: Report) -> tuple[list[Edit], str]:
    expected = printed_text(render_html(report.record, paper=report.paper))
    obstacle = "Another version of Pitchline laid them out"
    if MADE_WITH in (report.written_by, report.record.made_with):
        flow = _Flow(expected.blocks)
        edits = list(_changed_text(report, expected, flow))
        if not (edits and flow.has_met_a_long_row):
            return edits, "print the attached record's text, word for word."
        obstacle = "A very long entry runs over several pages"
    checked = "print the attached record's verdict, safety factors and sign-offs, and no figure that it lacks."
    return list(check_figures(report, expected)), f"{checked} {obstacle}, so their other text cannot be compared."


def _foreign_pages(report: Report) -> Iterator[Edit]:
    digest = report.record.digest[:PRINTED_DIGITS]
    foreign = [str(number) for number, text in enumerate(report.pages, 1) if digest not in compared(text)]
    if foreign:
        pages = "every page" if len(foreign) == len(report.pages) else f"page {', '.join(foreign)}"
        yield Edit(f"digest printed on {pages}", "", "another digest, or none", digest)


def _missing_pages(report: Report) -> Iterator[Edit]:
    """Each page ends with its number and the count."""
    numbers, count = [], 0
    for place, text in enumerate(report.pages, 1):
        ending = _PAGE_NUMBER.search(compared(text))
        if ending is None:
            yield Edit(f"page {place}", "", f"“…{' '.join(text.split())[-_QUOTED_BEFORE:]}” at its end", "its number")
            return
        numbers.append(int(ending[1][:6]))
        count = max(count, int(ending[2][:4]))
    if numbers != list(range(1, count + 1)):
        missing = [str(number) for number in range(1, count + 1) if number not in numbers]
        found = f"{len(numbers)} pages, without {', '.join(missing)}" if missing else "out of order, or repeated"
        yield Edit("the set of pages", "", found, f"pages 1 to {count}")


def _changed_text(report: Report, expected: PrintedText, flow: "_Flow") -> Iterator[Edit]:
    """The first difference. Where the text has lost or gained a character, all that follows is out of step."""
    for number, text in enumerate(report.pages, 1):
        body = _without_margins(compared(text), expected, is_first=number == 1)
        if body is None:
            due = " ".join(expected.margins["head"].split())
            yield Edit(f"the margins of page {number}", "", "other text", f"“{due}” and the digest")
            return
        if difference := flow.take_page(body):
            place, block = difference
            yield Edit(f"text on page {number}", "", f"“{_around(text, place)}”", f"“{_shortened(block.words)}”")
            return
    if not flow.is_complete:
        yield Edit(f"text on page {len(report.pages)}", "", "cut short", "the whole review sheet")


def _without_margins(text: str, expected: PrintedText, *, is_first: bool) -> str | None:
    """A page's own text, or None if its margins, which are drawn last, are not as expected."""
    head, flag, foot = (compared(expected.margins[name]) for name in ("head", "flag", "foot"))
    text = _PAGE_NUMBER.sub("", text)
    if not text.endswith(flag + foot):
        return None
    text = text.removesuffix(flag + foot)
    if is_first:
        return text
    # A title that runs from right to left is drawn in another order.
    return text[: -len(head)] if sorted(text[-len(head) :]) == sorted(head) else None


class _Flow:
    """The expected text, which the pages take up one after the other."""

    def __init__(self, blocks: list[Block]) -> None:
        self._blocks = blocks
        self._text = "".join(block.text for block in blocks)
        self._starts = [0, *accumulate(len(block.text) for block in blocks)]
        self._deferred = [
            (start + place, text, block)
            for start, block in zip(self._starts, blocks, strict=False)
            for place, text in block.deferred
            if text
        ]
        self._printed = ""
        self._reached = 0  # the block that was compared last

    @property
    def has_met_a_long_row(self) -> bool:
        """From such a row on, the order of the text depends on the fonts. What comes before it is still certain."""
        return any(block.may_fill_a_page for block in self._blocks[: self._reached + 1])

    @property
    def is_complete(self) -> bool:
        return len(self._printed) == len(self._text) and not self._deferred

    def take_page(self, page: str) -> tuple[int, Block] | None:
        """The place in the page, and the block, where the page first departs from the expected text."""
        start = len(self._printed)
        head = self._blocks[self._block_at(start)].table_head
        skipped = len(head) if head and page.startswith(head) else 0
        length, deferred = len(page) - skipped, []
        while self._deferred and self._deferred[0][0] <= start + length - len(self._deferred[0][1]):
            deferred.append(self._deferred.pop(0))
            length -= len(deferred[-1][1])
        self._printed += page[skipped : skipped + length]
        for index in range(self._block_at(start), self._block_at(len(self._printed)) + 1):
            self._reached = index
            place = self._departure(index)
            if place is not None:
                return skipped + max(place - start, 0), self._blocks[index]
        place = skipped + length
        for _, text, block in deferred:
            if not page.startswith(text, place):
                return place, block
            place += len(text)
        if len(self._printed) > len(self._text):
            return skipped + len(self._text) - start, self._blocks[-1]
        return None

    def _departure(self, index: int) -> int | None:
        """Where what is printed so far of a block differs from it."""
        block, start = self._blocks[index], self._starts[index]
        printed = self._printed[start : start + len(block.text)]
        if block.text.startswith(printed):
            return None
        if not block.keeps_its_order and (len(printed) < len(block.text) or sorted(printed) == sorted(block.text)):
            return None
        return start + len(commonprefix([printed, block.text]))  # noqa: RUF071 (texts, not paths)

    def _block_at(self, place: int) -> int:
        return min(bisect_right(self._starts, place), len(self._blocks)) - 1


def _around(text: str, place: int) -> str:
    """What a page prints around its compared character at `place`."""
    counts = list(accumulate(len(compared(char)) for char in text))
    at = bisect_right(counts, place)
    return "…" + " ".join(text[max(at - _QUOTED_BEFORE, 0) : at + _QUOTED_AFTER].split()) + "…"


def _shortened(words: str) -> str:
    words = " ".join(words.split())
    return words if len(words) <= 200 else words[:200] + "…"
