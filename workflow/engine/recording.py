"""Builds the record of a finished walk."""

from collections.abc import Iterable, Mapping

from ..inputs.errors import InputError
from .charts import chart_record
from .method import Method
from .problem import Problem
from .record import (
    FORMAT,
    CheckRecord,
    Record,
    SensitivityRecord,
    StepRecord,
    Summary,
    SummaryRow,
    TableRecord,
    ValueRecord,
)
from .sensitivity import sensitivities
from .tables import Table
from .values import NoValueError, digits_to_tell_apart, format_value
from .walk import Walk

_WHOLE_TABLE_ROWS = 14
_NEIGHBOURS = 2


def record_of(walk: Walk, problem: Problem, made_with: str) -> Record:
    method, scope = walk.method, walk.scope
    steps = (
        StepRecord(
            number=step.number,
            title=step.title,
            why=step.why,
            source=step.source,
            charts=tuple(filter(None, (chart_record(scope, chart) for chart in step.charts))),
        )
        for step in method.steps
    )
    sensitivity = tuple(sensitivities(scope, walk.values))
    record = Record(
        format=FORMAT,
        made_with=made_with,
        title=problem.title or method.spec.title,
        verdict="pass" if walk.passes else "fail",
        method_title=method.spec.title,
        method_scope=" ".join(method.spec.scope.split()),
        units=method.units,
        problem=Problem(
            title=problem.title,
            method=method.name,
            units=method.problem_units,
            duty=problem.duty,
            choices=problem.choices,
        ),
        summary=summary_of(walk),
        steps=tuple(steps),
        values=_with_decisive_pins(walk.values, sensitivity) if walk.passes else walk.values,
        checks=tuple(_with_remedies(walk, check) for check in walk.checks),
        attempts=tuple(walk.attempts),
        sensitivity=sensitivity,
        tables=tables_of(method, walk.values.values()),
        sources=dict(method.digests),
    )
    return record.model_copy(update={"digest": record.content_digest()})


def summary_of(walk: Walk) -> Summary:
    method, values = walk.method, walk.values
    spec = method.spec.summary
    try:
        headline = method.headline(walk.scope)
        geometry = {name: float(expression(walk.scope)) for name, expression in method.geometry.items()}
    except NoValueError as error:
        raise InputError(f"method {method.name} cannot sum up this design: {error}") from None
    duty = (rule.symbol for rules in method.duty.values() for rule in rules)
    return Summary(
        headline=headline,
        members=tuple(member.name for member in method.spec.members),
        lowest=spec.lowest,
        duty=_rows(method, values, duty),
        design=_rows(method, values, spec.design),
        safety=tuple(row for safety in spec.safety for row in _rows(method, values, [safety.symbol], safety.required)),
        results=_rows(method, values, spec.results),
        shop=_rows(method, values, spec.shop),
        geometry=geometry,
    )


def tables_of(method: Method, values: Iterable[ValueRecord]) -> dict[str, TableRecord]:
    """The tables that these values read."""
    used: dict[str, set[int]] = {}
    for entry in values:
        for cell in entry.cells:
            used.setdefault(cell.table, set()).add(cell.row)
    return {name: _excerpt(method.library.table(name), rows) for name, rows in used.items()}


def _rows(
    method: Method, values: Mapping[str, ValueRecord], entries: Iterable[str], required: str = ""
) -> tuple[SummaryRow, ...]:
    rows = []
    for entry in entries:
        symbols = method.symbols_for(entry)
        if all(symbol in values for symbol in symbols):
            rows.append(SummaryRow(label=method.name_of(entry), symbols=symbols, required=required))
        else:
            present = (values[symbol] for symbol in symbols if symbol in values)
            rows += [SummaryRow(label=one.name, symbols=(one.symbol,), required=required) for one in present]
    return tuple(rows)


def _with_decisive_pins(
    values: Mapping[str, ValueRecord], trials: Iterable[SensitivityRecord]
) -> dict[str, ValueRecord]:
    """Warn of each pin without which the design would fail, however near it is to the method's own value."""
    marked = dict(values)
    for trial in trials:
        entry = values[trial.symbol]
        if trial.fails and entry.pinned and not entry.decision and trial.alternative == entry.computed:
            digits = digits_to_tell_apart([entry.value, trial.alternative])
            pin, own = entry.text(digits), format_value(trial.alternative, entry.unit, digits)
            warning = f"{entry.symbol} is pinned at {pin}. With the method's own {own}, the design would fail."
            marked[entry.symbol] = entry.model_copy(update={"warnings": (warning,)})
    return marked


def _with_remedies(walk: Walk, entry: CheckRecord) -> CheckRecord:
    if not entry.passed and entry.severity != "advice":
        for check in walk.method.step(entry.step).checks:
            if check.spec.id == entry.id:
                return entry.model_copy(update={"remedies": tuple(outcome for outcome, _ in walk.remedies(check))})
    return entry


def _excerpt(table: Table, used: set[int]) -> TableRecord:
    count = len(table.rows)
    numbers = [
        at for at in range(count) if count <= _WHOLE_TABLE_ROWS or any(abs(at - row) <= _NEIGHBOURS for row in used)
    ]
    return TableRecord(
        name=table.name,
        title=table.title,
        source=table.source,
        columns=table.columns,
        row_count=count,
        row_numbers=tuple(numbers),
        rows=tuple(table.rows[at] for at in numbers),
    )
