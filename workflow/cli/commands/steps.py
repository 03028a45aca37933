from collections.abc import Iterator
from typing import Annotated

import typer
from rich.table import Table
from rich.text import Text

from ...designing import DEFAULT_METHOD, load_method
from ...engine.method import Method, Rule, Step
from ...engine.notation import plain_formula
from ...engine.values import format_value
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
    if number[:1].isalpha():
        number, method = "", number
    loaded = load_method(method, units.value if units else None, kind=kind, rules=rules)
    if not number:
        console().print(_overview(loaded))
    elif any(step.number == number for step in loaded.steps):
        _print_step(loaded.step(number))
    else:
        options = f"--method {loaded.name}" + (f" --kind {loaded.kind}" if loaded.kind else "")
        raise InputError(f"{loaded.label} has no step {number}; `pitchline steps {options}` lists them")


def _overview(method: Method) -> Table:
    table = Table("Step", "Title", "Symbols", title=method.spec.title, title_justify="left", box=None, pad_edge=False)
    for step in method.steps:
        symbols = (rule.symbol for rule in step.rules if not rule.spec.intermediate)
        table.add_row(step.number, step.title, " ".join(symbols))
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
