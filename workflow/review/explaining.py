"""The tree from a value down to the inputs and table cells, read from the record alone."""

from collections.abc import Mapping
from dataclasses import dataclass
from os.path import commonprefix

from ..engine.notation import plain_formula, shows_formula
from ..engine.part_record import address_of, untitled
from ..engine.record import Origin, Record, ValueRecord
from ..engine.values import Value, format_value
from ..inputs.errors import InputError
from ..inputs.names import match_symbol
from .addresses import split_typed
from .leaves import is_whole
from .opening import RecordSource, as_record

# Far beyond any method's longest chain, and well within Python's limit on recursion.
_DEEPEST = 100


@dataclass(frozen=True)
class Cell:
    table: str
    label: str
    text: str
    source: str


@dataclass(frozen=True)
class Node:
    symbol: str
    name: str
    value: Value
    text: str  # with its unit
    origin: Origin
    step: str
    pinned: bool = False
    field: str = ""  # the entry of the problem file that gave it
    computed: str = ""  # what the rule gives, where a pin or a retry overrode it
    equation: str = ""
    numbers: str = ""  # the equation with its numbers put in
    condition: str = ""
    reason: str = ""
    source: str = ""
    warnings: tuple[str, ...] = ()
    cells: tuple[Cell, ...] = ()
    inputs: tuple["Node", ...] = ()
    repeated: bool = False  # it is explained at another place in the tree
    cut_off: bool = False  # its inputs lie beyond the depth asked for


@dataclass(frozen=True)
class Explanation:
    roots: tuple[Node, ...]  # one, or one for each member if the symbol stands for them all
    notes: tuple[str, ...] = ()


def explain(record: RecordSource, symbol: str, *, depth: int | None = None) -> Explanation:
    """Where a value came from, to `depth` levels below it. Each is explained once, as near the top as it occurs."""
    record = as_record(record)
    if depth is not None and depth < 0:
        raise InputError("must be 0 or more", field="depth")
    roots = _symbols_named(record, symbol)
    notes = [f"{symbol} stands for {', '.join(roots[:-1])} and {roots[-1]}."] if len(roots) > 1 else []
    if not is_whole(record):
        notes.append("This record was edited after it was made; `pitchline verify` shows where.")
    if record.problem.units not in (None, record.units):
        notes.append(f"The method's equations work in {record.units.upper()} units, and so does this tree.")
    parents = _parents(record, roots, _DEEPEST if depth is None else min(depth, _DEEPEST))
    return Explanation(tuple(_node(record, root, parents) for root in roots), tuple(notes))


def _symbols_named(record: Record, typed: str) -> tuple[str, ...]:
    """A name is the addressed part's own, or the whole design's. If that has none, it is that of each part within."""
    address, typed = split_typed(record, typed)
    if address and not typed.strip():
        raise InputError(f"{address} is a part of the design; name one of its values, as in {address}.P")
    meanings = _pairs(record) | {symbol: (symbol,) for symbol in record.values}
    owners: dict[str, list[str]] = {}
    for name in meanings:
        if not address or name.startswith(f"{address}."):
            owners.setdefault(name.rpartition(".")[2], []).append(name)
    plain = {local: _plain_name(record, meanings[names[0]]) for local, names in owners.items()}
    names = owners[match_symbol(typed, plain)]
    own = [name for name in names if address_of(name) == address]
    return tuple(symbol for name in own or names for symbol in meanings[name])


def _plain_name(record: Record, symbols: tuple[str, ...]) -> str:
    if len(symbols) > 1:
        return " and ".join(symbol.rpartition(".")[2] for symbol in symbols)
    return untitled(record, address_of(symbols[0]), record.values[symbols[0]].name)


def _pairs(record: Record) -> dict[str, tuple[str, ...]]:
    """Each name such as J, with its members' symbols. The summary's rows show how the members' symbols end."""
    summary = record.summary
    pairs = {}
    rows = (*summary.design, *summary.safety, *summary.results, *summary.shop)
    for row in (row for row in rows if len(row.symbols) > 1):
        shared = commonprefix(row.symbols)  # noqa: RUF071 (symbols, not paths)
        first, *others = (symbol.removeprefix(shared) for symbol in row.symbols)
        for stem in (symbol.removesuffix(first) for symbol in record.values if symbol.endswith(first)):
            if stem and all(stem + ending in record.values for ending in others):
                pairs[stem.rstrip("_")] = tuple(stem + ending for ending in (first, *others))
    return pairs


def _is_overridden(entry: ValueRecord) -> bool:
    return entry.origin == "given" or entry.computed is not None


def _inputs(record: Record, symbol: str) -> list[str]:
    entry = record.values[symbol]
    return [] if _is_overridden(entry) else [name for name in entry.inputs if name in record.values]


def _parents(record: Record, roots: tuple[str, ...], depth: int) -> dict[str, str | None]:
    """The value under which each is explained, breadth first. None marks a root."""
    parents: dict[str, str | None] = dict.fromkeys(roots)
    level = list(roots)
    for _ in range(depth):
        below = []
        for symbol in level:
            for name in _inputs(record, symbol):
                if name not in parents:
                    parents[name] = symbol
                    below.append(name)
        level = below
    return parents


def _node(record: Record, symbol: str, parents: Mapping[str, str | None], *, repeated: bool = False) -> Node:
    entry = record.values[symbol]
    head = (symbol, entry.name, entry.value, entry.text(), entry.origin, entry.step, entry.pinned, entry.field)
    if repeated:
        return Node(*head, repeated=True)
    inputs = _inputs(record, symbol)
    cut_off = any(name not in parents for name in inputs)
    below = (_node(record, name, parents, repeated=parents[name] != symbol) for name in inputs if not cut_off)
    derived = not _is_overridden(entry)
    equation = plain_formula(entry.formula) if derived and shows_formula(entry) else ""
    equation = "" if equation == format_value(entry.value) else equation
    numbers = plain_formula(entry.formula, entry.inputs) if equation else ""
    return Node(
        *head,
        computed="" if entry.computed is None else format_value(entry.computed, entry.unit),
        equation=equation,
        numbers="" if numbers in (equation, format_value(entry.value)) else numbers,
        condition=plain_formula(entry.condition) if derived and entry.condition else "",
        reason=entry.reason,
        source=entry.source if derived else "",
        warnings=(*entry.warnings, *entry.unconfirmed),
        cells=_cells(record, entry) if derived else (),
        inputs=tuple(below),
        cut_off=cut_off,
    )


def _cells(record: Record, entry: ValueRecord) -> tuple[Cell, ...]:
    cells = []
    for cell in entry.cells:
        table = record.tables.get(cell.table)
        title, source = (table.title, table.source) if table else (cell.table, "")
        cells.append(Cell(title, cell.label, format_value(cell.value, digits=6), source))
    return tuple(cells)
