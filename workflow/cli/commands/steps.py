from collections.abc import Iterator
from typing import Annotated

import typer
from rich.table import Table
from rich.text import Text

from ...designing import DEFAULT_METHOD, load_method
from ...engine.method import Method, Rule, Step
from ...engine.notation import plain_formula
from ...engine.parts import Part
from ...engine.values import format_value
from ...guide.addresses import key_for
from ...inputs.errors import InputError
from ..options import KindOption, RulesOption, UnitsOption
from ..output import console


def steps(
    number: Annotated[str, typer.Argument(metavar="[NUMBER]", help="Show this step's formulas and checks.")] = "",
    method: Annotated[str, typer.Option(help="mott, shigley, iso6336 or lewis.")] = DEFAULT_METHOD,
    kind: KindOption = "",
    units: UnitsOption = None,
    rules: RulesOption = None,
) -> None:
    """List a method's steps with their symbols, or show one step."""
    if number[:1].isalpha() and "." not in number:
        number, method = "", number
    loaded = load_method(method, units.value if units else None, kind=kind, rules=rules)
    if not number:
        _print_overview(loaded)
    elif any(step.number == number for step in loaded.steps):
        _print_step(loaded.step(number))
    elif step := _of_first_part(loaded, number):
        _print_step(step)
    else:
        options = f"--method {loaded.name}" + (f" --kind {loaded.kind}" if loaded.kind else "")
        raise InputError(f"{loaded.label} has no step {number}; `pitchline steps {options}` lists them")


def _of_first_part(method: Method, number: str) -> Step | None:
    """A train has no step 17, but each of its stages has."""
    designs = (part for part in method.parts if part.is_design)
    numbers = (part.at(number) for part in designs if any(step.number == number for step in part.method.steps))
    return next(map(method.step, numbers), None)


def _print_overview(method: Method) -> None:
    """The method's own steps, and then those of its parts, each once."""
    out = console()
    own = method.head or method
    out.print(_overview(method.spec.title, [_row(own, step) for step in own.steps]))
    groups: dict[str, list[Part]] = {}
    for part in sorted(method.parts, key=lambda part: not part.is_design):
        groups.setdefault(part.group, []).append(part)
    for group, parts in groups.items():
        addresses = " or ".join(f'"{part.address}."' for part in parts)
        title = f"Each {group}. For one alone, put {addresses} before the step or symbol."
        shared = [_row(parts[0].method, step) for step in parts[0].method.steps]
        out.print("", _overview(title, [row for row in shared if row[2] or parts[0].is_design]))
        for part in parts[1:]:
            rows = (_row(part.method, step) for step in part.method.steps)
            if differing := [row for row in rows if row not in shared]:
                out.print("", _overview(f"{part.title}, where it differs", differing))


def _row(method: Method, step: Step) -> tuple[str, str, str]:
    symbols = (
        key_for(method, rule.symbol) for rule in step.rules if not (rule.spec.intermediate or _is_stand_in(rule))
    )
    return step.number, step.title, " ".join(symbols)


def _is_stand_in(rule: Rule) -> bool:
    """It has no name, and only holds a place for a value of another part."""
    return not (rule.spec.name or rule.cases)


def _overview(title: str, rows: list[tuple[str, str, str]]) -> Table:
    table = Table("Step", "Title", "Symbols", title=title, title_justify="left", box=None, pad_edge=False)
    for row in rows:
        table.add_row(*row)
    return table


def _print_step(step: Step) -> None:
    out = console()
    out.print(Text(f"Step {step.number}: {step.title}", style="bold"), step.why, f"Source: {step.source}", sep="\n")
    for rule in step.rules:
        out.print(Text.assemble("\n", (rule.symbol, "bold"), f"  {rule.name}", f" ({rule.unit})" if rule.unit else ""))
        for way in _ways(rule):
            out.print(f"  {way}")
    if step.checks:
        out.print(Text("\nChecks", style="bold"))
    for check in step.checks:
        out.print(f"  {check.spec.severity} unless {plain_formula(check.holds.text)}")


def _ways(rule: Rule) -> Iterator[str]:
    if rule.spec.duty:
        yield f"from the duty's {rule.spec.duty}"
    elif not rule.cases:
        yield "only if chosen"
    for case in rule.cases:
        if case.formula:
            way = plain_formula(case.formula.text)
        elif case.spec.default is not None:
            way = f"{format_value(case.spec.default, rule.unit)} by default"
        else:
            way = case.spec.text
        yield f"= {way}, if {plain_formula(case.when.text)}" if case.when else f"= {way}"
