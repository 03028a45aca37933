"""Draws the guide's steps and questions. It is laid out for 80 columns and 24 rows."""

from collections.abc import Iterable, Sequence

from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Column, Table
from rich.text import Text

from ..engine.method import Step
from ..engine.notation import worked_line
from ..engine.record import CheckRecord, TableRecord, ValueRecord
from ..engine.remedies import lowest_safety
from ..engine.summary import summary_of
from ..engine.values import format_value
from ..inputs.errors import InputError
from ..inputs.typography import printable
from .addresses import group_of, plain_title
from .changes import Move
from .finding import part_named, symbols_meant
from .phrases import (
    choice_text,
    explained,
    factor_text,
    from_to,
    offer_text,
    origin_note,
    sentence,
    some_options,
    within_part,
)
from .questions import Blocked, Decision, Failure, Finished, Opening, Visit
from .session import Session

_MOVES_SHOWN = 7
_LABELS = {"fail": ("Fails", "bold red"), "warning": ("Warning", "yellow"), "advice": ("Advice", "cyan")}
_REMARK_COLUMNS = ("aliases", "caution", "unconfirmed")


class Screen:
    def __init__(self, console: Console, session: Session) -> None:
        self._console, self._session = console, session
        self._seen: dict[str, str] = {}  # what was last printed of each value and check
        self._introduced: Step | None = None

    def say(self, text: str, style: str = "", indent: int = 0) -> None:
        self._print(Text(printable(text), style=style), indent)

    def columns(self, rows: Iterable[Sequence[str]], style: str = "", indent: int = 2) -> None:
        """Rows of text in columns, of which the first has the style."""
        grid = Table.grid(padding=(0, 2))
        for first, *others in rows:
            grid.add_row(Text(printable(first), style=style), *(Text(printable(cell)) for cell in others))
        for column in grid.columns:
            column.overflow = "fold"
        self._print(grid, indent)

    def skip_calculations(self) -> None:
        """Take the steps so far as seen, as they were before the guide was interrupted."""
        with self._console.capture():
            self.calculations()

    def show(self) -> None:
        """The calculations that are new or changed, then what the last answer moved, then the question."""
        self.calculations()
        session = self._session
        if session.moved:
            self.moves(session.moved, brief=True)
        for notice in session.notices:
            self.say(notice, "yellow")
        if session.blocked and session.moved and not isinstance(session.question, Blocked):
            self.say(
                f"Step {session.blocked.step.number} will need a change: {explained(session.blocked.error)}", "yellow"
            )
        self._question()

    def _question(self) -> None:
        match question := self._session.question:
            case Opening():
                self._console.print()
                self.say(question.help, "dim")
            case Decision():
                self._decision(question)
            case Failure():
                self._failure(question)
            case Visit(step=step):
                self._heading(step)
                self._values(entry for entry in self._session.forecast.values.values() if entry.step == step.number)
                self.say("Enter goes on. To change a value: SYMBOL = VALUE because REASON", "dim")
            case Blocked():
                self._heading(question.step)
                self.say(f"This step cannot be worked out. {explained(question.error)}", "red")
                self.say("Type SYMBOL = VALUE, unpin SYMBOL, back STEP or undo.", "dim")
            case Finished():
                self._finished()

    def moves(self, moves: Sequence[Move], *, brief: bool = False) -> None:
        """In brief, the decisions and the safety factors are in full and the others only named."""
        method = self._session.method
        moves = [move for move in moves if not move.entry.intermediate]
        shown = moves
        if brief and len(moves) > _MOVES_SHOWN:
            summary = method.spec.summary
            results = {symbol for entry in summary.results for symbol in method.symbols_for(entry)}

            def rank(move: Move) -> tuple[bool, ...]:
                is_choice = move.entry.decision or bool(move.after and move.after.origin == "given")
                is_new_or_gone = bool(method.parts) and not (move.before and move.after)
                return move.symbol != summary.lowest, is_new_or_gone, not is_choice, move.symbol not in results

            first = sorted(moves, key=rank)[:_MOVES_SHOWN]
            shown = [move for move in moves if move in first]
        if moves:
            self._console.print()
            more = f", of which {len(shown)} are here (type moved for all)" if len(shown) < len(moves) else ""
            self.say(f"{len(moves)} value{'s' * (len(moves) > 1)} moved{more}:", "bold")
            self.columns((move.symbol, move.name, from_to(move)) for move in shown)

    def steps(self, part: str = "") -> None:
        """The steps with the choices so far. Of a part that is not named, only those with a choice."""
        session = self._session
        reached, values = session.steps_reached, session.forecast.values
        address = part_named(session.method, part)
        if part and not address:
            raise InputError(f"This design has no {part}. Type steps alone.")
        rows = []
        for step in session.method.steps:
            if session.forecast.finished and not session.forecast.uses(step):
                continue
            if address and not step.number.startswith(f"{address}."):
                continue
            entries = [values[rule.symbol] for rule in step.rules if rule.symbol in values and step in reached]
            chosen = [choice_text(entry) for entry in entries if entry.decision or entry.pinned]
            is_current = step in reached[-1:]
            has_choice = any(rule.spec.decision and rule.symbol in values for rule in step.rules)
            if address or not step.part or is_current or chosen or has_choice:
                rows.append((f"{'>' if is_current else ' '} {step.number}", plain_title(step), ", ".join(chosen)))
        self.columns(rows, indent=0)
        if session.method.parts and not address:
            last = next(each for each in reversed(session.method.parts) if each.is_design)
            self.say(f"For all the steps of one part, type its address: steps {last.address}", "dim")

    def why(self, name: str) -> None:
        """A value's working, reason and source, and the values that it comes from."""
        session = self._session
        if not name or isinstance(session.question, Opening):
            raise InputError("Type why SYMBOL, once the steps have begun.")
        values = session.forecast.values
        symbols = symbols_meant(session.method, name, session.steps_reached)
        entries = [values[symbol] for symbol in symbols if symbol in values]
        if not entries:
            raise InputError(f"{name} has no value in this design as it stands.")
        for entry in entries:
            self.say(f"{entry.name} (step {entry.step})", "bold")
            self._value(entry)
            reason = "" if entry.pinned else entry.reason
            for remark in filter(None, (reason, *entry.notes, entry.source and f"Source: {entry.source}")):
                self.say(remark, indent=2)
            inputs = [values[symbol] for symbol in entry.inputs if symbol in values and symbol != entry.symbol]
            if inputs:
                self.columns(((one.symbol, one.name, one.text()) for one in inputs), indent=4)

    def calculations(self) -> None:
        session = self._session
        question, forecast = session.question, session.forecast
        for step in session.steps_reached:
            is_current = step is getattr(question, "step", None)
            if is_current and not isinstance(question, Failure):
                break
            entries = [forecast.values[rule.symbol] for rule in step.rules if rule.symbol in forecast.values]
            entries = [entry for entry in entries if self._is_news(entry.symbol, worked_line(entry))]
            failed = (check for check in forecast.checks if check.step == step.number and not check.passed)
            checks = [check for check in failed if self._is_news(f"check {check.id}", check.message) and not is_current]
            if entries or checks:
                self._introduced = None
                self.say(f"Step {step.number}: {plain_title(step)}", "bold")
                self._values(entries)
                self._checks(checks)

    def _is_news(self, key: str, text: str) -> bool:
        is_news, self._seen[key] = self._seen.get(key) != text, text
        return is_news

    def _values(self, entries: Iterable[ValueRecord]) -> None:
        for entry in entries:
            self._is_news(entry.symbol, worked_line(entry))
            self._value(entry)

    def _value(self, entry: ValueRecord) -> None:
        symbol, _, working = printable(worked_line(entry)).partition(" ")
        line = Table.grid(Column(no_wrap=True), Column(overflow="fold"), padding=(0, 1))
        note = printable(origin_note(entry))
        line.add_row(Text(symbol), Text.assemble(within_part(entry, working), "  " * bool(note), (note, "dim")))
        self._print(line, 2)
        for remark in (*entry.warnings, *entry.unconfirmed):
            self.say(f"Warning: {remark}", "yellow", 4)

    def _checks(self, checks: Iterable[CheckRecord]) -> None:
        for check in checks:
            label, style = _LABELS[check.severity]
            self.columns([(label, check.message)], style)

    def _heading(self, step: Step) -> None:
        """A step with several decisions is introduced once."""
        self._console.print()
        if step is not self._introduced:
            self._rule(f"Step {step.number}: {plain_title(step)}")
            self.say(" ".join(step.why.split()))
        self._introduced = step

    def _rule(self, title: str) -> None:
        self._console.rule(Text(printable(title), style="bold"), align="left", style="dim")

    def _decision(self, question: Decision) -> None:
        entry, session = question.entry, self._session
        self._heading(question.step)
        own = [other for other in session.forecast.values.values() if other.step == entry.step]
        earlier = own[: own.index(entry)]
        self._values(
            other for other in earlier if not other.decision and self._seen.get(other.symbol) != worked_line(other)
        )
        for table in question.tables:
            self._table(table, {cell.row for cell in entry.cells if cell.table == table.name})
        rows = [("Options", some_options(question.options, entry.value))] if question.options else []
        if entry.origin == "given":
            own_value = (
                "" if entry.computed is None else f"The method gives {format_value(entry.computed, entry.unit)}."
            )
            rows.append(("Your choice", f"{entry.symbol} = {entry.text()}. {sentence(entry.reason)}{own_value}"))
        else:
            remedied = session.state.remedied.get(entry.symbol)
            reason = remedied.reason if remedied and remedied.reason else entry.reason
            rows.append(("Recommended", f"{entry.symbol} = {entry.text()}. {reason}"))
        rows += [("Warning", remark) for remark in (*entry.warnings, *entry.unconfirmed)]
        if question.also_for:
            group = group_of(session.method, entry.symbol)
            rows.append(("Serves", f"Every {group}. For this one alone, type {entry.symbol} = VALUE."))
        self.columns(rows, "bold green")
        self._is_news(entry.symbol, worked_line(entry))
        self.say("Enter accepts. Or type VALUE, VALUE because REASON, back, rest or help.", "dim")

    def _table(self, table: TableRecord, used: set[int]) -> None:
        units = self._session.method.units
        shown = {
            at: column
            for at, column in enumerate(table.columns)
            if column.name not in _REMARK_COLUMNS and column.units in (None, units)
        }
        headings = (Text(printable(f"{column.title} {column.unit}".strip())) for column in shown.values())
        grid = Table(box=None, pad_edge=False, header_style="dim")
        for heading in (Text(), *headings):
            grid.add_column(heading, overflow="fold")
        for number, row in zip(table.row_numbers, table.rows, strict=True):
            if any(abs(number - mark) <= 2 for mark in used):
                cells = (Text(printable(format_value(row[at], digits=6))) for at in shown)
                grid.add_row(">" * (number in used), *cells, style="bold" * (number in used))
        self.say(table.title, "dim", 2)
        self._print(grid, 2)

    def _failure(self, question: Failure) -> None:
        self._console.print()
        self._rule(f"Step {question.step.number}: a check is not met")
        self._introduced = None
        self._checks(question.checks)
        for obstacle in question.obstacles:
            self.columns([("Limit", obstacle)], "red")
        grid = Table("", "Remedy", "Lowest safety factor", box=None, pad_edge=False, header_style="dim")
        grid.columns[2].no_wrap = True
        for number, offer in enumerate(question.offers, 1):
            outcome = factor_text(offer.lowest_safety) + ("" if offer.mends else " (not enough)")
            grid.add_row(str(number), offer_text(offer, offer is question.recommended), outcome)
        now = factor_text(lowest_safety(self._session.forecast.scope, question.step.number))
        grid.add_row(str(len(question.offers) + 1), "Carry on regardless.", now)
        self._print(grid, 2)
        self.say("Type a number, SYMBOL = VALUE, back, rest or help.", "dim")

    def _finished(self) -> None:
        forecast, self._introduced = self._session.forecast, None
        self._console.print()
        if forecast.method.wanted:
            self._values(forecast.values[symbol] for symbol in forecast.method.wanted)
        if forecast.verdict == "not rated":
            self.say("That is all that the problem asks for, so there is no verdict on the gears.", "bold")
        else:
            verdict = "passes" if forecast.passes else "fails"
            lowest = forecast.scope[summary_of(forecast).lowest]
            self.say(f"The design {verdict}. Its lowest safety factor is {factor_text(lowest)}.", "bold")
        self._checks(check for check in forecast.checks if check.fails_design)
        self.say("Enter writes the record, the report and a problem file. Or type back STEP.", "dim")

    def _print(self, content: RenderableType, indent: int) -> None:
        self._console.print(Padding(content, (0, 0, 0, indent), expand=False) if indent else content)
