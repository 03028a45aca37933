"""Builds the record of a finished walk."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from .charts import chart_record
from .method import Method, Rule, Step
from .part_scope import scope_of
from .problem import Problem
from .record import (
    FORMAT,
    ChartRecord,
    CheckRecord,
    PartRecord,
    Record,
    RemedyRecord,
    SensitivityRecord,
    StepRecord,
    TableRecord,
    ValueRecord,
)
from .sensitivity import sensitivities
from .summary import summary_of, summary_of_part
from .tables import Table
from .values import NoValueError, digits_to_tell_apart, format_value
from .walk import Walk

_WHOLE_TABLE_ROWS = 14
_NEIGHBOURS = 2


# Says what would come of the same problem as another kind, if it can be one.
KindRemedy = Callable[[str], RemedyRecord | None]


def record_of(walk: Walk, problem: Problem, made_with: str, as_kind: KindRemedy = lambda kind: None) -> Record:
    method, scope, values = walk.method, walk.scope, _values_of(walk)
    checks = (*(_with_remedies(walk, check, as_kind) for check in walk.checks), *_unrated(walk))
    used_steps = {entry.step for entry in values.values()} | {check.step for check in checks}
    steps = (
        StepRecord(
            number=step.number,
            title=step.title,
            why=step.why,
            source=step.source,
            charts=_charts(walk, step),
            part=step.part,
        )
        for step in method.steps
        if step.number in used_steps or walk.uses(step)
    )
    summary = summary_of(walk)
    sensitivity = tuple(sensitivities(scope, walk.values, summary.lowest, {check.id for check in checks}))
    record = Record(
        format=FORMAT,
        made_with=made_with,
        title=problem.title or method.spec.title,
        verdict=walk.verdict,
        method_title=method.spec.title,
        method_scope=" ".join(method.spec.scope.split()),
        units=method.units,
        problem=Problem(
            title=problem.title,
            method=method.name,
            kind=method.kind,
            units=method.problem_units,
            find=problem.find,
            duty=problem.duty,
            choices=problem.choices,
        ),
        summary=summary,
        parts=tuple(_parts(walk, method)),
        steps=tuple(steps),
        values=_with_decisive_pins(values, sensitivity) if walk.passes else values,
        checks=checks,
        attempts=tuple(walk.attempts),
        sensitivity=sensitivity,
        tables=tables_of(method, walk.values.values()),
        sources=dict(method.digests),
    )
    return record.model_copy(update={"digest": record.content_digest()})


def _charts(walk: Walk, step: Step) -> tuple[ChartRecord, ...]:
    if not (step.charts and _is_read(walk, step)):
        return ()
    scope = scope_of(walk.scope, step.part)
    return tuple(filter(None, (chart_record(scope, chart) for chart in step.charts)))


def _parts(walk: Walk, method: Method, within: str = "") -> Iterator[PartRecord]:
    for part in method.parts:
        address, spec = within + part.address, part.method.spec
        is_whole = part.is_design and walk.plan is None
        yield PartRecord(
            address=address,
            title=part.title,
            group=part.group,
            kind=spec.kind,
            method_title=spec.title,
            method_scope=" ".join(spec.scope.split()),
            summary=summary_of_part(walk, address) if is_whole else None,
        )
        yield from _parts(walk, part.method, f"{address}.")


def _values_of(walk: Walk) -> dict[str, ValueRecord]:
    """What a partial problem gives and does not need is listed in the first step, so that its own stays out."""
    values = dict(walk.values)
    for symbol in values.keys() - walk.plan.used if walk.plan else ():
        update = {"step": walk.method.steps[0].number, "notes": ("Nothing that the problem asks for needs it.",)}
        values[symbol] = values[symbol].model_copy(update=update)
    return values


def _is_read(walk: Walk, step: Step) -> bool:
    """Whether the step's charts have a part in the design. In a partial problem it may only hold givens."""
    worked_out = [rule for rule in step.rules if rule.symbol in walk.values and rule.symbol not in walk.givens]
    return walk.plan is None or not all(rule.spec.exact for rule in worked_out)


def _unrated(walk: Walk) -> Iterator[CheckRecord]:
    """A warning that a partial problem's verdict covers only some of the ways in which gears fail."""
    method = walk.method
    left_out = [method.rules[symbol] for symbol in method.safety_factors if symbol not in walk.values]
    names = [rule.name.lower() for rule in left_out if _applies(walk, rule)]
    if walk.plan and walk.plan.rated and names:
        yield CheckRecord(
            id="partly_rated",
            step=walk.values[next(symbol for symbol in method.safety_factors if symbol in walk.values)].step,
            title="Every mode of failure is rated",
            passed=False,
            severity="warning",
            message=f"The verdict is on what was rated alone. The problem lacks the inputs for: {'; '.join(names)}.",
        )


def _applies(walk: Walk, rule: Rule) -> bool:
    try:
        return rule.when is None or bool(rule.when(walk.scope))
    except NoValueError:
        return False


def tables_of(method: Method, values: Iterable[ValueRecord]) -> dict[str, TableRecord]:
    """The tables that these values read."""
    used: dict[str, set[int]] = {}
    for entry in values:
        for cell in entry.cells:
            used.setdefault(cell.table, set()).add(cell.row)
    return {name: _excerpt(method.library.table(name), rows) for name, rows in used.items()}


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


def _with_remedies(walk: Walk, entry: CheckRecord, as_kind: KindRemedy) -> CheckRecord:
    if not entry.passed and entry.severity != "advice":
        for check in walk.method.step(entry.step).checks:
            if check.spec.id == entry.id:
                remedies = [outcome for outcome, _ in walk.remedies(check)]
                if check.spec.else_kind and (other := as_kind(check.spec.else_kind)):
                    remedies.insert(0, other)
                return entry.model_copy(update={"remedies": tuple(remedies)})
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
