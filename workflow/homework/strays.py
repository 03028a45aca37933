"""Entries whose keys say too little: a figure far from all that its key can mean, and a key that is only guessed at."""

from collections.abc import Iterator, Mapping

from ..engine.values import is_number
from ..inputs.names import letters_of
from . import fitting
from .answers import FIGURES
from .attempt import Attempt, Setting
from .candidates import readings_in
from .habits import habits_of
from .script import Entry, Reading, Script
from .unread_choices import is_credible_choice
from .working import Judgement

_SHORT = 2
_NO_SLIPS = frozenset({"pinned", "not_allowed"})  # these say that a figure is wrong, and not how it came about


def is_stray(attempt: Attempt, judged: Mapping[str, Judgement], entry: Entry, reading: Reading) -> bool:
    """Whether a figure that is marked wrong is no attempt at that value at all."""
    if reading.meaning.unit or entry.typed.has_unit:
        return False
    for symbol, stated in reading.stated.items():
        judgement = judged.get(symbol)
        if judgement is None or judgement.verdict != "wrong" or not is_number(stated.value):
            return False
        found = {diagnosis.id for diagnosis in judgement.diagnoses}
        is_letter = len(letters_of(entry.name)) == 1 or _is_used_elsewhere(entry)
        if found and found <= _NO_SLIPS and is_letter:
            continue
        is_explained = found - _NO_SLIPS and symbol not in attempt.choices.followed
        if is_explained or not fitting.is_far(stated, judgement.expected, judgement.on_own_numbers):
            return False
    return True


def is_loosely_spelled(entry: Entry, reading: Reading) -> bool:
    """Whether its key leaves room for a meaning that the method does not know. A long spelling leaves none."""
    is_short = 0 < len(letters_of(reading.meaning.listed_as)) <= _SHORT
    return (is_short and (reading.is_foreign or reading.meaning.is_shared)) or _is_used_elsewhere(entry)


def _is_used_elsewhere(entry: Entry) -> bool:
    """Whether the books also write its symbol for something that the method lacks, and its figure could be that."""
    meaning, figure = entry.meanings[0], entry.typed.raw
    span = habits_of(entry.method).elsewhere.get(meaning.listed_as) if meaning.kind == "symbol" else None
    return span is not None and isinstance(figure, int | float) and span[0] <= figure <= span[1]


def measures_something_else(setting: Setting, entry: Entry) -> bool:
    """Of an entry that has no reading: whether it is a sound quantity, under a spelling that need not mean ours."""
    if entry.typed.is_asked or not entry.typed.has_unit or entry.as_symbol in setting.scheme.required:
        return False
    is_ours = any(meaning.kind != "other" and meaning.rank == 0 for meaning in entry.meanings)
    return not is_ours or letters_of(entry.name) in habits_of(entry.method).elsewhere


def fitting_guesses(attempt: Attempt, script: Script) -> Iterator[tuple[Entry, Reading]]:
    """The unknown entries whose figures are right for one value that their keys hint at."""
    fits: dict[Entry, Reading] = {}
    missed: set[str] = set()
    for entry in (entry for entry in script.guesses if not entry.is_blank):
        readings = readings_in(attempt.setting, script, entry)
        right = [reading for reading in readings if _is_right(attempt, reading)]
        if not right:
            missed.update(symbol for reading in readings for symbol in reading.parts)
        elif _is_telling(right) and not _may_be_another_choice(attempt, readings, right):
            fits[entry] = right[0]
    # Else one could try many figures for a required answer, each under a key of its own, at no cost.
    tried_before = missed & attempt.setting.scheme.required
    yield from ((entry, reading) for entry, reading in fits.items() if tried_before.isdisjoint(reading.parts))


def _is_telling(right: list[Reading]) -> bool:
    """A short figure such as 1 fits many values. A long one fits two only if they are one by two names."""
    is_alone = all(reading.parts.keys() <= right[0].parts.keys() for reading in right)
    return is_alone or all(stated.figures >= FIGURES for stated in right[0].stated.values())


def _may_be_another_choice(attempt: Attempt, readings: tuple[Reading, ...], right: list[Reading]) -> bool:
    """A choice can be any figure, so it may equal some result by chance."""
    return any(is_credible_choice(attempt, reading) for reading in readings if reading not in right)


def _is_right(attempt: Attempt, reading: Reading) -> bool:
    rules, parts = attempt.setting.problem.method.rules, reading.stated.items()
    return all(attempt.working.would_accept(rules[symbol], stated) for symbol, stated in parts)
