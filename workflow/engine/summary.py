"""What page 1 shows of a finished walk."""

from collections.abc import Iterable, Mapping

from ..inputs.errors import InputError
from .method import Method
from .part_scope import scope_of
from .record import Summary, SummaryRow, ValueRecord
from .scope import Scope
from .values import NoValueError
from .walk import Walk

_NAMED_ANSWERS = 6


def summary_of(walk: Walk) -> Summary:
    if walk.plan:
        return _of_partial_problem(walk)
    return _of_whole_design(walk.scope, walk.values)


def summary_of_part(walk: Walk, address: str) -> Summary:
    """The summary that the part would have as a design of its own."""
    prefix = f"{address}."
    values = {symbol.removeprefix(prefix): entry for symbol, entry in walk.values.items() if symbol.startswith(prefix)}
    return _of_whole_design(scope_of(walk.scope, address), values)


def _of_whole_design(scope: Scope, values: Mapping[str, ValueRecord]) -> Summary:
    method = scope.method
    spec = method.spec.summary
    try:
        headline = method.headline(scope)
        geometry = _geometry(scope)
    except NoValueError as error:
        raise InputError(f"method {method.name} cannot sum up this design: {error}") from None
    duty = (rule.symbol for rules in method.duty.values() for rule in rules)
    return Summary(
        headline=headline,
        members=tuple(member.name for member in method.spec.members),
        lowest=spec.lowest,
        duty=_rows(method, values, duty),
        design=_rows(method, values, spec.design),
        safety=_safety_rows(method, values),
        results=_rows(method, values, spec.results),
        shop=_rows(method, values, spec.shop),
        geometry=geometry,
    )


def _of_partial_problem(walk: Walk) -> Summary:
    """What was given, what was found, and the safety factors that were rated. It has no data for the shop."""
    method, values = walk.method, walk.values
    safety = _safety_rows(method, values) if walk.verdict != "not rated" else ()
    factors = [symbol for row in safety for symbol in row.symbols]
    answers = [f"{_on_one_line(values[symbol])} = {values[symbol].text()}" for symbol in method.wanted[:_NAMED_ANSWERS]]
    if len(method.wanted) > _NAMED_ANSWERS:
        answers.append(f"and {len(method.wanted) - _NAMED_ANSWERS} more")
    return Summary(
        headline="; ".join(answers),
        members=tuple(member.name for member in method.spec.members),
        lowest=min(factors, key=lambda symbol: values[symbol].value, default=""),
        found=_rows(method, values, _in_pairs(method, method.wanted)),
        duty=_rows(method, values, _in_pairs(method, [symbol for symbol in values if symbol in walk.givens])),
        safety=safety,
        geometry=_geometry_if_known(walk),
    )


def _on_one_line(entry: ValueRecord) -> str:
    """The symbol as its book prints it, with the subscript brought up."""
    has_address = "." in entry.symbol
    return entry.shown.replace("_", "", 1) if entry.shown and not has_address else entry.symbol


def _geometry(scope: Scope) -> dict[str, float]:
    return {name: float(expression(scope)) for name, expression in scope.method.geometry.items()}


def _geometry_if_known(walk: Walk) -> dict[str, float]:
    """Gears are drawn only if that takes no choice beyond those that the problem made or needed."""
    scope = Scope(walk.method, walk.scope.given, walk.scope.fixed)
    try:
        geometry = _geometry(scope)
    except NoValueError:
        return {}
    chosen = (symbol for symbol in scope if walk.method.rules[symbol].spec.decision)
    return geometry if all(symbol in walk.values for symbol in chosen) else {}


def _in_pairs(method: Method, symbols: Iterable[str]) -> list[str]:
    """The symbols, with one entry such as N{i} in place of both members' own."""
    listed = list(symbols)
    entries: dict[str, str] = {}
    for base, members in method.pairs.items():
        if set(members) <= set(listed):
            entries |= dict.fromkeys(members, base + "{i}")
    return list(dict.fromkeys(entries.get(symbol, symbol) for symbol in listed))


def _safety_rows(method: Method, values: Mapping[str, ValueRecord]) -> tuple[SummaryRow, ...]:
    rows: list[SummaryRow] = []
    for safety in method.spec.summary.safety:
        if safety.required in values:
            rows += _rows(method, values, [safety.symbol], safety.required)
    return tuple(rows)


def _rows(
    method: Method, values: Mapping[str, ValueRecord], entries: Iterable[str], required: str = ""
) -> tuple[SummaryRow, ...]:
    rows, listed = [], [_first_present(method, values, entry) for entry in entries]
    for entry in listed:
        symbols = method.symbols_for(entry)
        if entry + "{i}" in listed and all(symbol in values for symbol in method.pairs[entry]):
            continue  # the members' own values say more
        if all(symbol in values for symbol in symbols):
            rows.append(SummaryRow(label=method.name_of(entry), symbols=symbols, required=required))
        else:
            present = (method.rules[symbol] for symbol in symbols if symbol in values)
            rows += [SummaryRow(label=one.name, symbols=(one.symbol,), required=required) for one in present]
    return tuple(rows)


def _first_present(method: Method, values: Mapping[str, ValueRecord], entry: str) -> str:
    """Of the alternatives in an entry such as "thickness{i} or t", the first that the design has."""
    *preferred, last = entry.split(" or ")
    for alternative in preferred:
        if all(symbol in values for symbol in method.symbols_for(alternative)):
            return alternative
    return last
