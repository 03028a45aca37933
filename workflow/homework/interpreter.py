"""Decides what each of a student's entries means: by the book, then by its unit, then by what its figure fits.

An entry is first taken as it most plainly reads. Those that stay open are tried against the attempt that the others
make, and each one that is settled brings that attempt nearer to the student's own.
"""

import math
from collections.abc import Iterable, Mapping

from ..engine.spelling import Meaning
from . import fitting
from .answers import Stated
from .attempt import Attempt, Setting
from .candidates import readings_in
from .choices import is_choice
from .closeness import within
from .graph import graph_of
from .homes import address_of
from .script import Entry, Reading, Script
from .strays import fitting_guesses, measures_something_else
from .understanding import Understanding, say_the_same

_TOO_CLOSE_TO_CALL = 0.1
_MOST_OFFERED = 6


def _names(readings: Iterable[Reading]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(reading.meaning.name for reading in readings))


def _symbols(readings: Iterable[Reading]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(symbol for reading in readings for symbol in reading.parts))


class Interpreter:
    def __init__(
        self, setting: Setting, script: Script, no_choices: frozenset[Entry], strays: frozenset[Entry]
    ) -> None:
        """The entries in `no_choices` are read as results, although they could be choices. `strays` are asked about."""
        self.setting = setting
        self.script = script
        self.no_choices = no_choices
        self.strays = strays
        self.method = setting.problem.method
        self.graph = graph_of(self.method)
        self.readings = {entry: readings_in(setting, script, entry) for entry in script.entries if not entry.is_blank}
        self.taken: dict[Entry, Reading] = {}
        self.ambiguous = {entry: _names(self.readings[entry]) for entry in script.entries if entry in strays}
        self.passed_over: dict[Entry, str] = {}
        self._attempts: list[Attempt] = []
        self._take_plain_readings()
        self._renew_attempt()
        if doubted := [entry for entry in self.taken if self._turns_out_wrong(entry)]:
            for entry in doubted:
                del self.taken[entry]
            self._renew_attempt()
        self._settle_open_entries()

    def _understanding(self) -> Understanding:
        understood = Understanding(ambiguous=self.ambiguous, strays=self.strays, passed_over=self.passed_over)
        # The first member's figure for a value of the pair is the one that is followed.
        for entry in sorted(self.taken, key=lambda entry: self._is_for_second_member(self.taken[entry].meaning)):
            understood.add(entry, self.taken[entry])
        for entry in self.script.entries:
            if self.readings.get(entry):
                continue
            if entry.is_blank or not measures_something_else(self.setting, entry):
                understood.add_unread(entry, entry.symbols)
            else:
                self.passed_over[entry] = entry.problem
        return understood

    def take_guesses(self) -> None:
        """Read each unknown key whose figure bears out a guess at it."""
        for entry, reading in fitting_guesses(self.attempt, self.script):
            if self._is_free(reading):
                self.taken[entry] = reading
        if not self.taken.keys().isdisjoint(self.script.guesses):
            self._renew_attempt()

    def _take_plain_readings(self) -> None:
        """Those with no rival; our own symbols; and a likeliest meaning that is a credible choice."""
        certain: dict[str, Stated] = {}
        # In the method's order, since what is a choice depends on the choices before it.
        entries = [entry for entry, readings in self.readings.items() if readings and entry not in self.strays]
        sole = sorted((entry for entry in entries if len(self.readings[entry]) == 1), key=self._gives_way)
        rivalled = [entry for entry in entries if len(self.readings[entry]) > 1]
        rivalled.sort(key=lambda entry: self.graph.order[next(iter(self.readings[entry][0].stated))])
        for entry in (*sole, *rivalled):
            reading = self.readings[entry][0]
            if self._gives_way(entry) and (not self._is_free(reading) or self._must_wait(entry)):
                continue
            if len(self.readings[entry]) == 1 or self._is_plain(entry, reading, certain):
                self.taken[entry] = reading
                certain.update(reading.stated)

    def _gives_way(self, entry: Entry) -> bool:
        """Whether it is passed over where another entry states its value otherwise."""
        return entry.is_phrase or self.readings[entry][0].is_foreign

    def _must_wait(self, entry: Entry) -> bool:
        """A foreign letter takes no symbol that another entry may have a better claim to."""
        reading = self.readings[entry][0]
        if len(entry.name) > 1:
            return False
        claims = (claim for other, readings in self.readings.items() if other is not entry for claim in readings)
        return any(not claim.is_foreign and not claim.parts.keys().isdisjoint(reading.parts) for claim in claims)

    def _is_plain(self, entry: Entry, reading: Reading, certain: Mapping[str, Stated]) -> bool:
        if entry in self.no_choices or entry.is_numbered or not certain.keys().isdisjoint(reading.stated):
            return False
        is_ours = list(reading.parts) == [entry.as_symbol]
        if not self._is_choice(reading, certain):
            return is_ours
        misfit = self.misfit_as_choice(reading)
        # Under our own symbol, a choice that is out of bounds is a choice all the same.
        return misfit == fitting.FREE or (is_ours and misfit == fitting.FAR)

    def _turns_out_wrong(self, entry: Entry) -> bool:
        reading, attempt = self.taken[entry], self.attempt
        if len(self.readings[entry]) == 1:
            return False
        if not reading.stated.keys().isdisjoint(attempt.choices.followed):
            return not attempt.choices.overruled.isdisjoint(reading.stated)
        judgements = (attempt.working.judged.get(symbol) for symbol in reading.stated)
        return any(judgement is None or judgement.verdict == "wrong" for judgement in judgements)

    def _settle_open_entries(self) -> None:
        while open_entries := [entry for entry in self.readings if self._is_open(entry)]:
            ranked = {entry: self._ranked(entry, with_mistakes=False) for entry in open_entries}
            choices = [entry for entry in open_entries if self._is_best_as_choice(ranked[entry])]
            right = [entry for entry in open_entries if ranked[entry] and ranked[entry][0][0] <= fitting.ALLOWED]
            # A choice moves all that follows, so it comes first. A wrong figure waits until nothing else fits.
            if settled := choices or right:
                for entry in settled:
                    if entry.is_numbered and entry in choices:
                        likely = (each for _, each in ranked[entry] if self._is_choice(each, self.attempt.stated))
                        self.ambiguous[entry] = self.graph.in_order(_symbols(likely))
                    elif self._is_free(ranked[entry][0][1]):
                        self.taken[entry] = ranked[entry][0][1]
            else:
                self._settle_wrong_entry(min(open_entries, key=lambda entry: self._position(ranked[entry])))
            self._renew_attempt()

    def _settle_wrong_entry(self, entry: Entry) -> None:
        ranked = self._ranked(entry, with_mistakes=self.setting.scheme.explains)
        likeliest = self.readings[entry][0]
        if not ranked and self._gives_way(entry) and not self._is_free(likeliest):
            self.passed_over[entry] = "another entry gives the value that it seems to name"
            return
        if not ranked:
            self.taken[entry] = likeliest  # it is given twice, or this design has no such value
            return
        if len(entry.homes) > 1 and self._settle_among_parts(entry, ranked):
            return
        if ranked[0][0] >= fitting.FAR:
            ranked = sorted(((fitting.FAR, reading) for _, reading in ranked), key=lambda pair: pair[1].doubt)
        least = ranked[0][0] + ranked[0][1].doubt
        close = [reading for misfit, reading in ranked if misfit + reading.doubt < least + _TOO_CLOSE_TO_CALL]
        # Values that are all one quantity in this design, as the ratio is by either of its names, are no rivals.
        rivals = {self._quantity(reading): reading.meaning.name for reading in reversed(close)}
        if len(rivals) > 1 and ranked[0][0] > fitting.MISTAKEN and ranked[0][0] >= fitting.NEAR_A_RESULT:
            self.ambiguous[entry] = _names(close)
        else:
            self.taken[entry] = ranked[0][1]

    def _settle_among_parts(self, entry: Entry, ranked: list[tuple[float, Reading]]) -> bool:
        """A wrong figure under a name with no address is the whole design's, or else must tell whose it is."""
        first = self.readings[entry][0]
        is_own = not (address_of(first.meaning.name) or first.is_foreign or self._reads_as_the_duty(entry))
        if is_own and any(reading is first for _, reading in ranked):
            self.taken[entry] = first
            return True
        least, best = ranked[0]
        if best.meaning.subscript.isdigit():  # the number is a gear's, and each book counts them in its own way
            self.ambiguous[entry] = _symbols(reading for _, reading in ranked)[:_MOST_OFFERED]
            return True
        likely = [(misfit, reading) for misfit, reading in ranked if reading.doubt <= best.doubt]
        if least < fitting.NEAR_A_RESULT:
            reach = least if least <= fitting.MISTAKEN else least + _TOO_CLOSE_TO_CALL
            likely = [(misfit, reading) for misfit, reading in likely if misfit <= reach]
        symbols = _symbols(reading for _, reading in likely if not reading.is_spread)
        if len(set(map(address_of, symbols))) > 1 and not self._are_one_quantity(symbols):
            self.ambiguous[entry] = self.graph.in_order(symbols)
        return entry in self.ambiguous

    def _are_one_quantity(self, symbols: Iterable[str]) -> bool:
        first, *others = map(self.attempt.working.design.find, symbols)
        return first is not None and all(within(first, other, 0) for other in others)

    def _ranked(self, entry: Entry, *, with_mistakes: bool) -> list[tuple[float, Reading]]:
        """The readings that are still to be had, each with its misfit. Those that are right come first."""
        found = []
        for reading in filter(self._is_free, self.readings[entry]):
            if not self._is_choice(reading, self.attempt.stated):
                misfit = self.misfit(reading, with_mistakes=with_mistakes)
                if misfit <= fitting.ALLOWED or not self._can_be_split(entry, reading):
                    found.append((misfit, reading))
            elif entry not in self.no_choices and not self._is_half_of_a_choice(entry, reading):
                found.append((self.misfit_as_choice(reading), reading))
        found = [(misfit, reading) for misfit, reading in found if misfit < math.inf]
        if self._reads_as_the_duty(entry) and any(misfit == fitting.FREE for misfit, _ in found):
            # A student is likelier to have made a choice than to have miscopied the problem.
            found = [
                (misfit, reading) for misfit, reading in found if misfit <= fitting.ALLOWED or misfit == fitting.FREE
            ]
        return sorted(found, key=lambda pair: (pair[0] > fitting.ALLOWED, round(pair[0] + pair[1].doubt, 9)))

    def misfit(self, reading: Reading, *, with_mistakes: bool = False) -> float:
        """How badly the figure suits the attempt so far, as a result."""
        rules, parts = self.method.rules, reading.stated.items()
        return max(fitting.misfit_as_result(self.attempt, rules[s], v, with_mistakes=with_mistakes) for s, v in parts)

    def misfit_as_choice(self, reading: Reading) -> float:
        """How unlikely a choice the figure would be."""
        rules, parts = self.method.rules, reading.stated.items()
        return max(fitting.misfit_as_choice(self.setting, rules[symbol], stated) for symbol, stated in parts)

    def _is_choice(self, reading: Reading, stated: Mapping[str, Stated]) -> bool:
        problem = self.setting.problem
        if reading.is_both and reading.meaning.name in self.method.spec.pairs:
            return False  # nobody means that both gears have these teeth
        free = (symbol for symbol in reading.stated if symbol not in problem.given)
        return any(is_choice(problem, self.method.rules[symbol], stated) for symbol in free)

    def _reads_as_the_duty(self, entry: Entry) -> bool:
        given = self.setting.problem.given
        return all(symbol in given and self.method.rules[symbol].spec.duty for symbol in self.readings[entry][0].stated)

    def _is_best_as_choice(self, ranked: list[tuple[float, Reading]]) -> bool:
        return bool(ranked) and ranked[0][0] < fitting.FAR and self._is_choice(ranked[0][1], self.attempt.stated)

    def _is_half_of_a_choice(self, entry: Entry, reading: Reading) -> bool:
        """A bare hardness or material is a choice for both gears, and for all parts, unless one has its own."""
        wider = (each for each in self.readings[entry] if each.is_spread and each.parts.keys() > reading.parts.keys())
        if any(map(self._is_free, wider)):
            return True
        both = (each for each in self.readings[entry] if each.is_both and each.meaning == reading.meaning)
        is_whole = reading.is_both or reading.meaning.name in self.method.spec.pairs
        return not is_whole and any(map(self._is_free, both))

    def _can_be_split(self, entry: Entry, reading: Reading) -> bool:
        """A bare value that does not fit both gears is one gear's. One that does not fit all parts is one part's."""
        if reading.is_spread:
            return not self._are_one_quantity(reading.stated)
        return reading.is_both and len(reading.parts) > 1

    def _is_open(self, entry: Entry) -> bool:
        is_settled = entry in self.taken or entry in self.ambiguous or entry in self.passed_over
        return bool(self.readings[entry]) and not is_settled

    def _is_free(self, reading: Reading) -> bool:
        """Whether no other entry has its symbols, or else agrees with it or is for the other gear."""
        for other in self.taken.values():
            for symbol in filter(other.parts.__contains__, reading.parts):
                is_repeat = reading.meaning.is_shared and reading.meaning.subscript != other.meaning.subscript
                if not (is_repeat or say_the_same(other.parts[symbol], reading.parts[symbol])):
                    return False
        return True

    def _is_for_second_member(self, meaning: Meaning) -> tuple[bool, bool]:
        if not meaning.is_shared:
            return False, False
        first = self.method.spec.members[:1]
        initials = tuple(name[0].lower() for member in first for name in (member.name, member.suffix.strip("_")))
        return meaning.is_shared, not meaning.subscript.lower().startswith(initials)

    def _position(self, ranked: list[tuple[float, Reading]]) -> int:
        return min(self.graph.order[symbol] for symbol in ranked[0][1].stated) if ranked else len(self.graph.order)

    def _quantity(self, reading: Reading) -> object:
        symbol = next(iter(reading.stated))
        return self.method.rules[symbol].base or self.attempt.working.design.find(symbol) or symbol

    def _renew_attempt(self) -> None:
        self.understood = self._understanding()
        stated = self.understood.stated
        # An entry that was doubted often goes back to its first meaning.
        self.attempt = next((each for each in self._attempts if each.stated == stated), None) or Attempt(
            self.setting, stated
        )
        self._attempts.append(self.attempt)
