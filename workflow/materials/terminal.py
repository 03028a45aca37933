"""A comparison in the terminal."""

from collections import Counter
from collections.abc import Iterator

from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..inputs.typography import printable
from . import wording
from .results import Comparison, SizedPair, warnings_of

_MARKS = {"given": "g", "worked back": "w", "estimated": "e"}
_NAMED_REMOVALS = 3
_ROOM_FOR_DENSITY = 100


def print_comparison(console: Console, comparison: Comparison) -> None:
    console.print(Text(printable(comparison.title), style="bold"))
    duty = {**comparison.duty, "Teeth": wording.teeth(comparison)}
    console.print(Text("; ".join(f"{name.lower()} {text}" for name, text in duty.items()), style="dim"))
    console.print(
        "", Text(printable(wording.verdict(comparison)), style="bold" if comparison.ranked else "bold red"), sep="\n"
    )
    if comparison.ranked:
        console.print()
        console.print(_table(comparison, narrow=console.width < _ROOM_FOR_DENSITY))
    remarks = Table.grid(padding=(0, 1))
    remarks.add_column(no_wrap=True)
    for label, style, text in _remarks(comparison):
        remarks.add_row(Text(label, style=style), printable(text))
    console.print()
    console.print(remarks)


def _table(comparison: Comparison, *, narrow: bool) -> Table:
    headings = wording.headings(comparison)
    kept = [at for at, (name, _) in enumerate(headings) if not (narrow and name == "Density")]
    table = Table(box=None, pad_edge=False, padding=(0, 0 if narrow else 1, 0, 1))
    table.add_column("#", justify="right", no_wrap=True)
    table.add_column("Material", overflow="fold")
    for at in kept:
        table.add_column("\n".join(headings[at]), justify="right", no_wrap=True)
    for pair in comparison.featured:
        figures = wording.figures(comparison, pair)
        figures[0] += f" {_MARKS[pair.S_basis]}"
        name = Text.assemble(printable(pair.name), (f" ({pair.flags})" if pair.flags else "", "yellow"))
        style = "bold" if pair == comparison.lightest else ""
        table.add_row(str(pair.rank), name, *(figures[at] for at in kept), style=style)
    return table


def _remarks(comparison: Comparison) -> Iterator[tuple[str, str, str]]:
    featured = comparison.featured
    if featured:
        more = len(comparison.ranked) - len(featured)
        rest = f" The report and --json list {more} more of the tables' steels." if more else ""
        yield (
            "Key",
            "dim",
            (
                "The fatigue strength S is g given, w worked back from the paper's index, or e estimated from the "
                f"tensile strength (the report gives how, and each range). The index is in MPa per kg/m³.{rest}"
            ),
        )
    yield from (("Removed", "red", text) for text in _removals(comparison.removed))
    yield from (("Warning", "yellow", text) for text in warnings_of(featured))
    yield from (("Note", "cyan", text) for text in comparison.notes)


def _removals(removed: tuple[SizedPair, ...]) -> Iterator[str]:
    """The user's own by name and cause, as also the first few of the rest; then a count for each cause."""
    tabled = [pair for pair in removed if pair.source != "user"]
    for pair in (*(pair for pair in removed if pair.source == "user"), *tabled[:_NAMED_REMOVALS]):
        yield f"{pair.name}: {pair.why_removed}."
    if rest := tabled[_NAMED_REMOVALS:]:
        causes = Counter(cause for pair in rest for cause in pair.removed_by)
        counts = ", ".join(f"{count} by {cause}" for cause, count in causes.most_common())
        yield f"{len(rest)} more: {counts}. The report and --json name each."
