"""Finds signs that the design at hand is not the student's, because a choice of theirs was not read."""

from collections.abc import Iterator, Mapping

from ..engine.spelling import Meaning
from . import fitting
from .attempt import Attempt
from .choices import is_choice
from .closeness import within
from .results import Answer
from .script import Entry, Reading, Script
from .understanding import Understanding
from .working import Judgement

_MOST_NAMED = 5
_ROUNDED_BY = 0.05


def why_another_design(
    attempt: Attempt,
    script: Script,
    understood: Understanding,
    judged: Mapping[str, Judgement],
    answers: Mapping[str, Answer],
) -> str:
    """Why the design is not rated; empty if there is no sign that it is another than the student's."""
    if unread := [symbol for symbol, answer in answers.items() if _is_unknown_choice(answer)]:
        return f"The design cannot be rated without {', '.join(unread)}."
    if doubtful := list(dict.fromkeys(entry.key for entry in _possible_choices(attempt, script, understood, judged))):
        keys = ", ".join(doubtful[:_MOST_NAMED])
        return f"The design is not rated: {keys} could not be read, and may be a choice of yours."
    suspected = {symbol for judgement in judged.values() for symbol in judgement.unsaid}
    if otherwise := [symbol for symbol in _picks(attempt) if symbol in suspected] if suspected else []:
        return f"The design is not rated: you may have chosen {', '.join(otherwise)} otherwise than the method."
    return ""


def _is_unknown_choice(answer: Answer) -> bool:
    asked = answer.question
    return asked.choice and (answer.verdict == "unreadable" or (answer.verdict == "missing" and asked.required))


def _picks(attempt: Attempt) -> list[str]:
    """The decisions that nobody states, and for which the method has no default."""
    rules = attempt.setting.problem.method.rules
    return [each for each in attempt.admission.unsaid if all(case.spec.default is None for case in rules[each].cases)]


def _possible_choices(
    attempt: Attempt, script: Script, understood: Understanding, judged: Mapping[str, Judgement]
) -> Iterator[Entry]:
    for entry, names in understood.ambiguous.items():
        meant = (
            reading for reading in entry.readings() if not {reading.meaning.name, *reading.parts}.isdisjoint(names)
        )
        if any(is_credible_choice(attempt, reading) for reading in meant):
            yield entry
    for entry in script.entries:
        symbols = understood.symbols.get(entry.key, ())
        if len(entry.meanings) > 1 and not entry.is_blank and _is_weakly_read(attempt, judged, symbols):
            forms = _forms(attempt)
            picks = (reading for reading in entry.readings() if not forms.isdisjoint(reading.stated))
            if any(is_credible_choice(attempt, reading) for reading in picks):
                yield entry
    for entry in (*understood.passed_over, *script.guesses):
        is_unread = entry.key not in understood.symbols and not entry.is_blank
        if is_unread and _could_be_a_pick(attempt, entry) and not _is_an_unrounded_choice(attempt, entry):
            yield entry


def _is_an_unrounded_choice(attempt: Attempt, entry: Entry) -> bool:
    """Whether its key hints at a choice that is stated, and its figure is near that, as 61.9 teeth are to 62."""
    chosen = attempt.choices.followed
    parts = (part for reading in entry.readings() for part in reading.stated.items())
    return any(within(stated.value, chosen.get(symbol), _ROUNDED_BY) for symbol, stated in parts)


def _is_weakly_read(attempt: Attempt, judged: Mapping[str, Judgement], symbols: tuple[str, ...]) -> bool:
    """Whether an entry was left open, taken for a wrong result, or taken only to repeat the duty."""
    rules, chosen = attempt.setting.problem.method.rules, attempt.choices.followed
    results = (symbol for symbol in symbols if symbol in judged and symbol not in chosen)
    return not symbols or any(judged[symbol].verdict == "wrong" or rules[symbol].spec.duty for symbol in results)


def _could_be_a_pick(attempt: Attempt, entry: Entry) -> bool:
    """Whether an unknown entry's value would do for a pick. Any words might name one that is wholly open."""
    rules, given = attempt.setting.problem.method.rules, attempt.working.design.given
    readings = entry.readings(Meaning(symbol, "other", 0) for symbol in sorted(_forms(attempt)))
    is_figure = isinstance(entry.typed.raw, int | float) and not isinstance(entry.typed.raw, bool)
    if any(is_credible_choice(attempt, reading) for reading in readings):
        return True
    if is_figure or entry.typed.has_unit:
        return False
    return any(
        given.keys().isdisjoint(_other_forms(attempt, pick)) or rules[pick].spec.type != "text"
        for pick in _picks(attempt)
    )


def _forms(attempt: Attempt) -> set[str]:
    """The picks, and the symbols through which they can be made, as a steel is by its hardness."""
    picks = _picks(attempt)
    return {*picks, *(form for pick in picks for form in _other_forms(attempt, pick))}


def _other_forms(attempt: Attempt, pick: str) -> set[str]:
    rules = attempt.setting.problem.method.rules
    asked = {symbol for condition in rules[pick].conditions for symbol in condition.asked_if_given}
    return {symbol for symbol in asked if rules[symbol].position > rules[pick].position}


def is_credible_choice(attempt: Attempt, reading: Reading) -> bool:
    """Whether it would be a choice that is still open, and of a size that somebody might choose."""
    problem = attempt.setting.problem
    for symbol, stated in reading.stated.items():
        rule = problem.method.rules[symbol]
        is_open = symbol not in problem.given and symbol not in attempt.stated
        if is_open and is_choice(problem, rule, attempt.stated):
            return fitting.misfit_as_choice(attempt.setting, rule, stated) < fitting.FAR
    return False
