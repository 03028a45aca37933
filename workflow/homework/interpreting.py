"""Reads a script once, and then again wherever an entry may not be the choice or the slip that it seemed."""

from collections.abc import Iterator, Mapping

from . import fitting
from .answers import FIGURES, Stated
from .attempt import Attempt, Setting
from .closeness import within
from .interpreter import Interpreter
from .script import Entry, Reading, Script
from .strays import is_loosely_spelled, is_stray
from .understanding import Understanding
from .working import Judgement

_NEAR_THE_USUAL = 0.03


def interpret(setting: Setting, script: Script) -> tuple[Understanding, Attempt]:
    """What each entry means, and the attempt that they make together."""
    best = Interpreter(setting, script, frozenset(), frozenset())
    for entry in list(_doubtful_choices(best)):
        other = Interpreter(setting, script, best.no_choices | {entry}, best.strays)
        if entry in other.taken and entry in best.taken and _is_better_as_result(entry, other, best):
            best = other
    for entries in _possible_strays(best):
        other = Interpreter(setting, script, best.no_choices, best.strays.union(entries))
        # If later figures follow from a value, it meant what it seemed to, and is a slip.
        if _wrong_count(other) - len(entries) < _wrong_count(best):
            best = other
    best.take_guesses()
    return best.understood, best.attempt


def _doubtful_choices(read: Interpreter) -> Iterator[Entry]:
    """The entries that were taken for choices, although their figures are those of results."""
    attempt = read.attempt
    for entry, reading in read.taken.items():
        if len(read.readings[entry]) == 1 or reading.stated.keys().isdisjoint(attempt.choices.followed):
            continue
        rivals = [rival for rival in read.readings[entry] if rival.meaning != reading.meaning]
        is_usual = all(map(_is_round, reading.stated.values())) and read.misfit_as_choice(reading) < fitting.FAR
        is_the_books = any(meaning.kind == "own" for meaning in entry.meanings)
        is_in_doubt = is_the_books or not is_usual
        fits = is_in_doubt and (_is_foreign_to_the_book(entry) or _fits_a_result(read, reading, rivals))
        if fits or _cannot_be_but_fits(read, reading, rivals):
            yield entry


def _fits_a_result(read: Interpreter, choice: Reading, rivals: list[Reading]) -> bool:
    slipped = (symbol for symbol, judgement in read.attempt.working.judged.items() if judgement.verdict == "wrong")
    spoils = any(not read.graph.upstream[symbol].isdisjoint(choice.stated) for symbol in slipped)
    near_enough = fitting.NEAR_A_RESULT if _has_default(read, choice) else fitting.ALLOWED
    return any(_is_exact(read, rival) or (spoils and read.misfit(rival) < near_enough) for rival in rivals)


def _cannot_be_but_fits(read: Interpreter, choice: Reading, rivals: list[Reading]) -> bool:
    """An inadmissible choice has moved every result, so the figure is held against the problem's own."""
    usual = read.setting.usual
    for rival in (rival for rival in rivals if rival.meaning.kind == "other"):
        if all(within(stated.value, usual.find(symbol), _NEAR_THE_USUAL) for symbol, stated in rival.stated.items()):
            return not read.attempt.admission.inadmissible.isdisjoint(choice.stated)
    return False


def _is_better_as_result(entry: Entry, as_result: Interpreter, as_choice: Interpreter) -> bool:
    """Whether fewer answers are wrong with this entry as a result or, if as many, the book writes it so."""
    result, choice = as_result.taken[entry], as_choice.taken[entry]
    # Only a choice that has a default can be dropped for a wrong result: any other would leave a gap.
    if not _has_default(as_choice, choice) and _is_wrong(as_result, result):
        return False
    ours, theirs = _wrong_count(as_result), _wrong_count(as_choice)
    if ours != theirs:
        return ours < theirs
    if _is_foreign_to_the_book(entry):
        return _is_exact(as_result, result) or not all(map(_is_round, result.stated.values()))
    return result.doubt <= choice.doubt and _is_exact(as_result, result)


def _possible_strays(read: Interpreter) -> list[list[Entry]]:
    """For each value, the entries that are marked wrong as that, but may well mean something that the method lacks."""
    unasked = [entry for entry in read.taken if not entry.typed.is_asked]
    foreign = [entry for entry in unasked if is_loosely_spelled(entry, read.taken[entry])]
    judged = _judged(read) if foreign else {}
    by_value: dict[tuple[str, ...], list[Entry]] = {}
    for entry in foreign:
        if is_stray(read.attempt, judged, entry, read.taken[entry]):
            by_value.setdefault(tuple(read.taken[entry].parts), []).append(entry)
    return list(by_value.values())


def _is_round(stated: Stated) -> bool:
    """As a choice such as 1.5 or 1.25 is, and a result seldom."""
    return stated.figures < FIGURES or (isinstance(stated.value, float) and (4 * stated.value) % 2 == 1)


def _has_default(read: Interpreter, reading: Reading) -> bool:
    return all(read.method.rules[symbol].spec.default is not None for symbol in reading.stated)


def _is_foreign_to_the_book(entry: Entry) -> bool:
    """Whether it is one of our symbols, by which the book means something else."""
    return any(home.name in home.method.notation.other.get(home.name, ()) for home in entry.homes)


def _is_exact(read: Interpreter, reading: Reading) -> bool:
    rules, parts = read.method.rules, reading.stated.items()
    return all(fitting.is_exactly(read.attempt, rules[symbol], stated) for symbol, stated in parts)


def _is_wrong(read: Interpreter, result: Reading) -> bool:
    judged = read.attempt.working.judged
    return any(symbol not in judged or judged[symbol].verdict == "wrong" for symbol in result.stated)


def _judged(read: Interpreter) -> Mapping[str, Judgement]:
    return read.attempt.judgements(hints=True)


def _wrong_count(read: Interpreter) -> int:
    """The entries that are asked about count too."""
    return sum(judgement.verdict == "wrong" for judgement in _judged(read).values()) + len(read.ambiguous)
