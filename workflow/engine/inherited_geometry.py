"""Whether the geometry that a method borrows still describes what it works out."""

import re

from .assembly import MethodFiles
from .library import Source
from .method import Method


def describes_own_shapes(method: Method, files: MethodFiles) -> bool:
    """False where a borrower changes a formula or term that its lender's geometry rests on, and declares none."""
    declaring = next((source for source in files.sources if "geometry" in source.data.get("summary", {})), None)
    if declaring is None or declaring is files.sources[0]:
        return True
    borrowers = files.sources[: files.sources.index(declaring)]
    borrowers = tuple(source for source in borrowers if _folder_of(source) != _folder_of(declaring))
    folders = {_folder_of(source) for source in borrowers}
    changed = {term for source in borrowers for term in source.data.get("terms", {})}
    for step in files.steps:
        for source in step.sources:
            if _folder_of(source) in folders:
                changed |= _symbols_with_formulas(method, source)
    return changed.isdisjoint(_names_behind_geometry(method))


def _folder_of(source: Source) -> str:
    return source.name.removeprefix("custom/").rpartition("/")[0]


def _symbols_with_formulas(method: Method, source: Source) -> set[str]:
    values = (value for value in source.data.get("value", ()) if "formula" in value or "case" in value)
    return {symbol for value in values for symbol in method.symbols_for(value["symbol"])}


def _names_behind_geometry(method: Method) -> set[str]:
    """The symbols and terms from which the sizes follow. How a decision is reached does not change a shape."""
    waiting = [symbol for expression in method.geometry.values() for symbol in expression.symbols]
    names: set[str] = set()
    while waiting:
        rule = method.rules[waiting.pop()]
        if rule.symbol not in names and not rule.spec.decision:
            names.add(rule.symbol)
            for case in rule.cases:
                waiting += case.symbols
                names.update(word for word in re.findall(r"\w+", case.spec.formula) if word in method.spec.terms)
    return names
