"""The readings of an entry that are open in one problem, before any figure is looked at."""

from collections.abc import Iterator
from dataclasses import replace

from ..engine.parts import split_address
from ..engine.spelling import Meaning, symbol_names
from ..engine.symbols import members_of
from .attempt import Setting
from .choices import is_choice
from .graph import graph_of
from .habits import habits_of
from .script import Entry, Reading, Script


def readings_in(setting: Setting, script: Script, entry: Entry) -> tuple[Reading, ...]:
    """The likeliest first."""
    method, meanings = entry.method, entry.meanings
    is_ours = bool(meanings) and meanings[0].kind == "symbol" and meanings[0].name == entry.as_symbol
    is_certain = entry.typed.is_asked and len(meanings) == 1 and not method.wanted
    if is_certain or (is_ours and _means_itself(setting, script, entry)):
        return entry.readings(meanings[:1])
    if is_ours and len(meanings) > 1 and _yields_to_the_book(entry):
        meanings = meanings[1:]
    readings = entry.readings([each for meaning in meanings for each in _or_instead(setting, meaning)])
    if method.wanted:
        readings = tuple(_as_value_needed(setting, script, reading) or reading for reading in readings)
    if len(entry.homes) > 1 and not entry.is_numbered:
        return _across_parts(setting, script, readings)
    return readings


def _across_parts(setting: Setting, script: Script, readings: tuple[Reading, ...]) -> tuple[Reading, ...]:
    """Before the readings that differ only in their part, one for all the parts that a problem's entry would serve."""
    addressed = (entry for entry in script.entries if len(entry.homes) == 1 and not entry.is_blank)
    claimed = {symbol for entry in addressed for symbol in entry.symbols}
    alike: dict[tuple[object, ...], list[Reading]] = {}
    for reading in readings:
        address = split_address(reading.meaning.name)[0]
        group_name = setting.problem.method.part(address).group if address else ""
        names = (symbol.rpartition(".")[2] for symbol in reading.parts)
        alike.setdefault((group_name, reading.meaning.unit, *names), []).append(reading)
    found: list[Reading] = []
    for readings_alike in alike.values():
        group = [reading for reading in readings_alike if claimed.isdisjoint(reading.parts)] or readings_alike
        served = [reading for reading in group if _is_open(setting, reading)] or group
        if len(served) > 1:
            parts = {symbol: stated for reading in served for symbol, stated in reading.parts.items()}
            texts = {symbol: text for reading in served for symbol, text in reading.texts.items()}
            found.append(replace(served[0], parts=parts, texts=texts, is_spread=True))
        found += [*served, *(reading for reading in group if reading not in served)]
    return tuple(found)


def _is_open(setting: Setting, reading: Reading) -> bool:
    problem = setting.problem
    settled = {*problem.given, *graph_of(problem.method).copies}
    free = (problem.method.rules[symbol] for symbol in reading.stated if symbol not in settled)
    return any(is_choice(problem, rule, {}) for rule in free)


def _means_itself(setting: Setting, script: Script, entry: Entry) -> bool:
    """A symbol that the instructor asks for does. So does every symbol on a sheet that we wrote."""
    return "variant" in script.labels or not setting.scheme.required.isdisjoint(entry.symbols)


def _yields_to_the_book(entry: Entry) -> bool:
    """Nobody means a working value of ours by a name that their book uses for something else."""
    rule = entry.method.rules.get(entry.as_symbol)
    return bool(rule and rule.spec.intermediate) and any(meaning.kind == "own" for meaning in entry.meanings)


def _or_instead(setting: Setting, meaning: Meaning) -> Iterator[Meaning]:
    """The meaning and, if the problem has no such value, those that take its spellings."""
    yield meaning
    method = setting.problem.method
    instead = habits_of(method).instead
    rule = method.rules.get(meaning.name)
    pair = rule.base if rule and rule.base else meaning.name
    if pair not in instead or setting.usual.find(members_of(method, meaning.name)[0]) is not None:
        return
    for name in filter(symbol_names(method).__contains__, instead[pair]):
        if pair != meaning.name and name in method.pairs:
            yield replace(meaning, name=method.pairs[name][method.pairs[pair].index(meaning.name)])
        else:
            yield replace(meaning, name=name)


def _as_value_needed(setting: Setting, script: Script, reading: Reading) -> Reading | None:
    """Where a problem asks for the size needed, the size's own symbol is that, unless the student gives both."""
    method, inputs = setting.problem.method, set(reading.stated)
    needs = {}  # by each input, the one value asked for that stands in for it
    for symbol in inputs:
        settlers = [each for each in method.wanted if symbol in method.symbols_for(method.rules[each].spec.settles)]
        if len(settlers) == 1:
            needs[symbol] = settlers[0]
    if not needs or not inputs.isdisjoint(setting.problem.given):
        return None
    if any(entry.meanings[0].name in needs.values() and not entry.is_blank for entry in script.entries):
        return None
    text = next(iter(reading.texts.values()))
    parts = {need: {need: reading.stated[symbol]} for symbol, need in sorted(needs.items())}
    texts = {need: reading.texts.get(symbol, text) for symbol, need in needs.items()}
    return Reading(replace(reading.meaning, name=next(iter(parts))), parts, texts)
