"""The results of an audit as text for a terminal."""

from collections.abc import Iterable, Iterator, Sequence

from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from ..engine.standing import Standing
from ..engine.values import format_number
from ..inputs.typography import printable
from .comparing import Change, Difference
from .describing import Edit, FileChange
from .explaining import Explanation, Node
from .opening import PRINTED_DIGITS
from .verifying import Verification

_STATUS = {
    "intact": ("INTACT", "green", "Recomputing it from its own problem gives the same design."),
    "edited": ("EDITED", "red", "It was changed after it was made. Do not rely on it."),
    "other_rules": ("OTHER RULES", "yellow", "It was made with other rules or tables, and these do not confirm it."),
}
_CONFIRMED = "It was made with other rules, but the present ones give every recorded value and the same verdict."
_SIGNATURES = {
    "unchecked": ("signed with the key {key}", ""),
    "listed": ("signed by {signer}, with the key {key}", "green"),
    "unlisted": ("NOT AN ALLOWED SIGNER: the key {key} is not in the list", "bold red"),
    "broken": ("BAD SIGNATURE", "bold red"),
}
_ACTS = {"comment": ("Comment", ""), "approval": ("Approved", "green"), "rejection": ("Rejected", "red")}
_ORIGINS = {"chosen": "chosen by the method", "default": "a default"}
_FEW = 12
_NARROWEST = 30


def print_verification(
    console: Console, found: Verification, *, everything: bool = False, with_signers: bool = False
) -> None:
    record = found.record
    word, color, meaning = _STATUS[found.status]
    confirmed = found.intact and found.rerated
    console.print(_text(record.title, "bold"))
    console.print(Text.assemble((f" {word} ", f"bold reverse {color}"), " ", _CONFIRMED if confirmed else meaning))
    verdict = f"Recorded verdict: {record.verdict.upper()}. Digest: {record.digest[: 2 * PRINTED_DIGITS]}"
    console.print(_text(verdict, "bold red" if record.verdict == "fail" else ""))
    _section(console, "Edits", _edit_rows(found.edits, "should be"), everything)
    if found.intact:
        _section(console, "New warnings", [(_text(text, "yellow"),) for text in found.new_warnings], everything=True)
    _section(console, "Worded differently now", _edit_rows(found.reworded, "now"), everything)
    if moves := found.moves:
        _section(console, "Inputs and decisions that move", _change_rows((*moves.inputs, *moves.decisions)), everything)
        if moves.decisions or moves.effects or moves.checks:
            _print_effects(console, moves, everything)
    _section(console, "Rules and tables that differ now", _file_rows(found.files), everything)
    _print_notes(console, found.notes)
    console.print()
    sign_offs = [one for one in found.reviews if one.review.kind != "comment"]
    print_reviews(console, sign_offs, "Sign-offs", with_signers=with_signers)


def print_difference(console: Console, found: Difference, *, everything: bool = False) -> None:
    for label, title, headline in zip("AB", found.titles, found.headlines, strict=True):
        console.print(_grid([(Text(label, "bold"), _text(f"{title}: {headline}"))]))
    method = [(_text("method"), _text(" → ".join(found.methods)))] if len(set(found.methods)) > 1 else []
    _section(console, "Inputs", [*method, *_change_rows(found.inputs)], everything=True)
    _section(console, "Decisions", _change_rows(found.decisions), everything=True)
    _section(console, "Rules and tables", _file_rows(found.files), everything)
    if found.unchanged:
        console.print("\nThe designs are the same.")
    else:
        _print_effects(console, found, everything)
    _print_notes(console, found.notes)


def print_reviews(
    console: Console, reviews: Sequence[Standing], heading: str = "Reviews", *, with_signers: bool = False
) -> None:
    console.print(Text(heading, "bold") if reviews else f"No {heading.lower()} yet.")
    for standing in reviews:
        review = standing.review
        console.print(Padding(_review_line(standing), (0, 0, 0, 2), expand=False))
        if standing.signature in _SIGNATURES:
            words, style = _SIGNATURES[standing.signature]
            signature = _text(words.format(key=review.key, signer=standing.signer), style)
            console.print(Padding(signature, (0, 0, 0, 4), expand=False))
        elif with_signers:
            console.print(Padding(_text("not signed, so the name is not proved", "yellow"), (0, 0, 0, 4), expand=False))
        if review.text:
            console.print(Padding(_text(review.text, "italic"), (0, 0, 0, 4), expand=False))


def _review_line(standing: Standing) -> Text:
    review = standing.review
    act, color = _ACTS[review.kind]
    where = f" on step {review.step}" if review.step else ""
    line = _text(f"{act}{where} by {review.name}, {review.time:%Y-%m-%d %H:%M %Z}".strip())
    if standing.altered:
        line.append("\nALTERED: this is not what the reviewer wrote", "bold red")
    elif standing.stale:
        line.append(printable(f"\nSTALE: the design has changed since {review.digest[:PRINTED_DIGITS]}"), "yellow")
    elif standing.superseded:
        line.append(" (superseded)", "dim")
    elif standing.other_rules:
        line.append("\nGIVEN UNDER OTHER RULES: these do not confirm its results", "yellow")
    else:
        line.stylize(color, 0, len(act))
        carried = f", carried over from {review.digest[:PRINTED_DIGITS]}" if standing.carried_over else ""
        line.append(printable(f" (current{carried})"))
    return line


def print_explanation(console: Console, explanation: Explanation) -> None:
    for at, root in enumerate(explanation.roots):
        if at:
            console.print()
        for line in _tree_lines(console, root, "", ""):
            console.print(line, soft_wrap=True)
    _print_notes(console, explanation.notes)


def _tree_lines(console: Console, node: Node, lead: str, rest: str) -> Iterator[Text]:
    """`lead` goes before the node's first line, and `rest` before all that follow."""
    children = [child for child in node.inputs if not child.repeated]
    beside = rest + ("│ " if children else "  ")
    head = Text.assemble(_text(f"{node.symbol} = {node.text}", "bold"), "  ", _text(node.name))
    if node.cut_off:
        head.append(" …")
    for paragraph in (head, *_details(node)):
        for line in paragraph.wrap(console, max(console.width - len(beside), _NARROWEST)):
            line.rstrip()
            yield Text.assemble((lead, "dim"), line)
            lead = beside
    for child in children:
        branch, stem = ("└ ", "  ") if child is children[-1] else ("├ ", "│ ")
        yield from _tree_lines(console, child, rest + branch, rest + stem)


def _details(node: Node) -> Iterator[Text]:
    reason = f": {node.reason}" if node.reason else ""
    computed = f"; the method gives {node.computed}" if node.computed else ""
    if node.pinned:
        yield _text(f"PINNED{reason.rstrip('.')}{computed}", "yellow")
    elif node.origin == "given":
        yield _text(f"given as {node.field}", "cyan")
    elif node.origin in _ORIGINS:
        first = f" The first choice was {node.computed}." if node.computed else ""
        yield _text(f"{_ORIGINS[node.origin]}{reason}{first}", "cyan")
    yield from (_text(f"= {form}") for form in (node.equation, node.numbers) if form)
    if node.condition:
        yield _text(f"since {node.condition}")
    for table in dict.fromkeys(cell.table for cell in node.cells):
        cells = "; ".join(f"{cell.label} = {cell.text}" for cell in node.cells if cell.table == table)
        yield _text(f'table "{table}", {cells}', "cyan")
    yield from (_text(f"Warning: {warning}", "yellow") for warning in node.warnings)
    remarks = [", ".join(filter(None, (f"step {node.step}", node.source)))] if node.origin != "given" else []
    if repeated := [child.symbol for child in node.inputs if child.repeated]:
        remarks.append(f"see also {', '.join(repeated)}")
    if remarks:
        yield _text("; ".join(remarks), "dim")


def _print_effects(console: Console, found: Difference, everything: bool) -> None:
    before, after = (verdict.upper() for verdict in found.verdicts)
    verdict = Text(f"{before} in both") if before == after else Text(f"{before} → {after}", "bold")
    rows = [(Text("verdict"), verdict), *_change_rows((*found.safety, *found.results))]
    _section(console, "Effects", rows, everything=True)
    _section(console, "Other values", _change_rows(found.others), everything)
    checks = [(_text(f"{check.before} → {check.after}"), _text(check.message or check.title)) for check in found.checks]
    _section(console, "Checks", checks, everything=True)


def _change_rows(changes: Iterable[Change]) -> list[tuple[Text, ...]]:
    rows: list[tuple[Text, ...]] = []
    for change in changes:
        before, after, percent = change.before_text, change.after_text, ""
        if change.percent is not None:
            before = before.removesuffix(change.unit).strip()
            percent = f"{'+' * (change.percent > 0)}{format_number(change.percent, 3)}%"
        name = _text(change.name, "dim")
        if change.note:
            name.append(printable(f"\n{change.note}"), "yellow")
        rows.append((_text(change.symbol), _text(" → ".join(dict.fromkeys((before, after)))), Text(percent), name))
    return rows


def _edit_rows(edits: Iterable[Edit], verb: str) -> list[tuple[Text, ...]]:
    return [(_text(edit.place), _text(f"is {edit.recorded}; {verb} {edit.expected}")) for edit in edits]


def _file_rows(files: Iterable[FileChange]) -> list[tuple[Text, ...]]:
    return [(Text(file.change), _text(file.name)) for file in files]


def _section(console: Console, heading: str, rows: Sequence[tuple[Text, ...]], everything: bool) -> None:
    if rows:
        listed = rows if everything else rows[:_FEW]
        console.print(Text(f"\n{heading}", "bold"))
        console.print(Padding(_grid(listed), (0, 0, 0, 2), expand=False))
        if len(listed) < len(rows):
            console.print(f"  and {len(rows) - len(listed)} more; --all lists them", style="dim")


def _grid(rows: Sequence[Sequence[RenderableType]]) -> Table:
    grid = Table.grid(padding=(0, 2))
    for _ in range(max(map(len, rows))):
        grid.add_column(overflow="fold")
    for row in rows:
        grid.add_row(*row)
    return grid


def _print_notes(console: Console, notes: Sequence[str]) -> None:
    if notes:
        console.print()
        console.print(_grid([(Text("Note", "dim"), _text(note)) for note in notes]))


def _text(text: str, style: str = "") -> Text:
    return Text.assemble((printable(text), style))
