"""Lays one step file over another."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, TypeVar

from ..inputs.errors import InputError
from .members import rewritten
from .models import suggest
from .schema import StepSpec, ValueSpec

T = TypeVar("T")

_HEADING_KEYS = ("number", "title", "why", "source", "after", "closing")
# A name between quotes is a table's row or column, and no symbol.
_UNQUOTED_NAME = re.compile(r"(?<![\w'])\w+(?![\w'])")


def part_names(step: StepSpec) -> set[str]:
    """The names by which a file that extends the step can drop its parts."""
    names = {value.symbol for value in step.value} | {chart.title for chart in step.chart}
    return names | {part.id for parts in (step.check, step.remedy, step.mistake) for part in parts}


def extended(base: StepSpec, own: StepSpec) -> StepSpec:
    """The step that results when `own` extends `base`."""
    if own.rename:
        base = rewritten(base, partial(_renamed, own.rename))
    known = part_names(base)
    for name in own.drop:
        if name not in known:
            raise InputError(f"the extended step has no {name!r}; {suggest(name, known)}", field="drop")

    def merged(inherited: tuple[T, ...], added: tuple[T, ...], key: Callable[[T], str]) -> tuple[T, ...]:
        """An added part takes the place of its namesake; any other goes where it says, or last."""
        kept = [part for part in inherited if key(part) not in own.drop]
        parts = list(kept)
        for part in added:
            before = part.before if isinstance(part, ValueSpec) else ""
            places = {key(old): at for at, old in enumerate(parts) if old in kept and key(old)}
            # Of namesakes for different systems of units, a part replaces that of its own.
            for at, old in enumerate(parts):
                if key(old) == key(part) and old in kept and _units(part) and _units(old) == _units(part):
                    places[key(part)] = at
            if before and before not in places:
                raise InputError(f"the extended step has no {before!r}; {suggest(before, places)}", field="before")
            if isinstance(part, ValueSpec) and part.amends:
                if part.symbol not in places:
                    problem = f"the extended step has no {part.symbol!r}; {suggest(part.symbol, places)}"
                    raise InputError(problem, field="amends")
                parts[places[part.symbol]] = _amended(parts[places[part.symbol]], part)
            elif before and key(part) in places:
                del parts[places[key(part)]]
                parts.insert(places[before] - (places[key(part)] < places[before]), part)
            elif key(part) in places:
                parts[places[key(part)]] = part
            else:
                parts.insert(places.get(before, len(parts)), part)
        return tuple(parts)

    return base.model_copy(
        update={
            **{key: getattr(own, key) for key in _HEADING_KEYS if getattr(own, key)},
            "provides": (*base.provides, *own.provides),
            "value": merged(base.value, own.value, lambda value: value.symbol),
            "check": merged(base.check, own.check, lambda check: check.id),
            "remedy": merged(base.remedy, own.remedy, lambda remedy: remedy.id),
            "mistake": merged(base.mistake, own.mistake, lambda mistake: mistake.id),
            "chart": merged(base.chart, own.chart, lambda chart: chart.title),
        }
    )


def _units(part: object) -> object:
    return getattr(part, "units", None)


def _amended(base: Any, own: ValueSpec) -> Any:
    """The inherited value with these keys changed, and these cases tried before its own."""
    changes = {key: getattr(own, key) for key in own.model_fields_set - {"amends"}}
    return base.model_copy(update=changes | {"case": (*own.case, *base.case)})


def _renamed(new_names: Mapping[str, str], text: str) -> str:
    return _UNQUOTED_NAME.sub(lambda name: new_names.get(name[0], name[0]), text)
