"""Each student's own variant of a problem. It depends only on the problem, the seed and the student's id."""

import hashlib
import math
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from ..designing import naming
from ..engine.givens import read_choice, read_duty
from ..engine.method import Method, Rule
from ..engine.problem import with_addresses
from ..engine.record import Record
from ..engine.scope import Scope
from ..engine.values import Value
from ..engine.walk import Walk
from ..inputs.errors import InputError
from ..inputs.names import match_name
from ..inputs.quantities import read_flag, read_quantity, read_range
from ..inputs.typography import shown
from ..inputs.units import unit_of
from .choices import passes
from .exercise import Exercise
from .scheme import bounded_number
from .wording import example_list

# Changing any of these, or how a fraction is drawn, would change the variants that classes have already been given.
_DEFAULT_LOAD, _DEFAULT_SPEEDS = "20 %", "10 %"
_MOST_DRAWS = 100
_PILOTS = (0.999, 0.75, 0.5, 0.25)
_LOADS = ("power", "torque", "force")
_SETTINGS = ("seed", "must_pass")

T = TypeVar("T")
Draw = Callable[[float, Mapping[str, Any]], dict[str, Any]]  # from a fraction and the duty so far, to new entries


def identity(student: str) -> str:
    """A student's id without its case and spacing. Leading zeros count."""
    return "".join(unicodedata.normalize("NFKC", student).casefold().split())


@dataclass(frozen=True)
class Variant:
    exercise: Exercise
    label: str  # for the answer sheet: the seed, and a code that stands for the numbers
    changes: Mapping[str, Any]  # the entries of [duty] and [choices] that were drawn


class Variants:
    def __init__(self, base: Exercise, seed: int | str | None = None) -> None:
        self.base = base
        self.method = base.method
        problem = base.job.problem
        with naming(base.job.file):
            table = {self._key(typed): raw for typed, raw in self._entries(problem.assign)}
            self.seed = str(table.get("seed", 0) if seed is None else seed).strip()
            self.must_pass = _at("must_pass", lambda: read_flag(table.get("must_pass", True)))
            varied = {key: raw for key, raw in table.items() if key not in _SETTINGS} or self._default()
            # The speeds are scaled last, so that the order of the table's lines has no effect.
            order = sorted(varied, key=lambda key: (key == "speeds", key))
            self._draws = {key: _at(key, lambda key=key: self._draw(key, varied[key])) for key in order}
        self._duty = {match_name(key, list(self.method.duty), "duty key"): raw for key, raw in problem.duty.items()}
        self.table = {**table, **varied, "seed": self.seed}
        keys = {*varied, *(self._speed_keys() if "speeds" in varied else ())} - {"speeds"}
        symbols = {rule.symbol for key in keys for rule in self.method.duty.get(key, ())}
        symbols |= {symbol for symbol, given in base.job.givens.items() if given.field.removeprefix("choices.") in keys}
        self.telling = frozenset(symbol for symbol in self.method.rules if self._tells(symbol, symbols))

    def of(self, student: str) -> Variant:
        """The first of this student's draws that can be solved."""
        why = ""
        for attempt in range(_MOST_DRAWS):
            try:
                variant = self._drawn(
                    {key: _fraction(self.seed, identity(student), key, str(attempt)) for key in self._draws}
                )
                why = self._obstacle(variant.exercise)
            except InputError as error:
                why = f"{error}."
            if not why:
                return variant
        raise InputError(
            f"none of {_MOST_DRAWS} variants for {shown(student)} can be solved. In the last: {why} Narrow the ranges "
            "or pin fewer choices; if the gears are meant to fail, set must_pass = false.",
            file=self.base.job.file,
            field="assign",
        )

    def solution(self, variant: Variant) -> Record:
        """The method's own design or, should that fail, the one that showed that the variant can be solved."""
        job = variant.exercise.job
        walk = job.walk()
        if not walk.passes and (known := self._known_solution(variant.exercise)) is not None:
            walk = Walk(job.method, job.givens, known).run()
        return job.record(walk)

    def _drawn(self, fractions: Mapping[str, float]) -> Variant:
        changes: dict[str, Any] = {}
        for key, draw in self._draws.items():
            changes |= draw(fractions[key], self._duty | changes)
        stated = self.base.job.problem
        duty = self._duty | {key: raw for key, raw in changes.items() if key in self.method.duty}
        choices = stated.choices | {key: raw for key, raw in changes.items() if key not in self.method.duty}
        problem = stated.model_copy(update={"duty": duty, "choices": choices, "assign": {}})
        exercise = self.base.varied(problem)
        return Variant(exercise, f"{self.seed}-{exercise.code}", changes)

    def _obstacle(self, exercise: Exercise) -> str:
        """Why no passing design is found; empty if one is. InputError if the method refuses the problem."""
        if self._known_solution(exercise) is not None:
            return ""
        checks = Walk(exercise.method, exercise.job.givens).run(take_advice=False).checks
        return next((check.message for check in checks if check.fails_design and self.must_pass), "")

    def _known_solution(self, exercise: Exercise) -> Mapping[str, Value] | None:
        method, given = exercise.method, exercise.problem.given
        solutions = (known for solved_by, known in self._solutions if solved_by is method)
        return next((known for known in solutions if passes(Scope(method, given, known))), None)

    @cached_property
    def _solutions(self) -> list[tuple[Method, Mapping[str, Value]]]:
        """The choices that solve a few fixed variants. One of them solves most others, which spares a walk for each."""
        solutions: list[tuple[Method, Mapping[str, Value]]] = []
        for fraction in _PILOTS:
            with suppress(InputError):
                walk = self._drawn(dict.fromkeys(self._draws, fraction)).exercise.job.walk()
                chosen = (entry for entry in walk.values.values() if entry.decision and entry.symbol not in walk.givens)
                solutions.append((walk.method, {**{entry.symbol: entry.value for entry in chosen}, **walk.scope.fixed}))
        return solutions

    def _tells(self, symbol: str, varied: set[str]) -> bool:
        """Whether a value shows which variant it is from. A choice does not, nor a factor, which hardly moves."""
        graph, rule = self.base.graph, self.method.rules[symbol]
        if not rule.unit or rule.spec.decision or symbol in graph.stand_ins:
            return False
        return not varied.isdisjoint(graph.distances([symbol], {*graph.decisions, *self.base.problem.given}))

    def _entries(self, table: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
        """TOML reads stage2.NP = [18, 20] as a table within a table."""
        addresses = {part.address for part in self.method.parts}
        for key, raw in table.items():
            yield from (with_addresses({key: raw}) if key in addresses else {key: raw}).items()

    def _key(self, typed: str) -> str:
        if typed in self.base.job.problem.choices:
            return typed
        return _at(typed, lambda: match_name(typed, [*_SETTINGS, "speeds", *self.method.duty], "key"))

    def _given_rules(self) -> dict[str, Rule]:
        rules = (self.method.rules[symbol] for symbol in self.base.problem.given)
        return {rule.spec.duty: rule for rule in rules if rule.spec.duty}

    def _speed_keys(self) -> list[str]:
        return sorted(key for key, rule in self._given_rules().items() if rule.spec.unit == "rpm")

    def _default(self) -> dict[str, Any]:
        table = {key: _DEFAULT_LOAD for key, rule in self._given_rules().items() if rule.spec.unit in _LOADS}
        table |= {"speeds": _DEFAULT_SPEEDS} if self._speed_keys() else {}
        if not table:
            problem = "this duty has no load or speed to vary; say what varies"
            raise InputError(problem + example_list(self.base.job.problem.choices), field="assign")
        return table

    def _draw(self, key: str, raw: Any) -> Draw:
        if key == "speeds":
            return self._scaling(self._speed_keys(), raw)
        read = read_duty if key in self.method.duty else read_choice
        if read is read_choice and not (isinstance(raw, list) and raw):
            raise InputError("give a list of values to pick from")
        if isinstance(raw, list) and raw:
            for option in raw:
                read(self.method, key, option)
            return lambda fraction, _: {key: raw[int(fraction * len(raw))]}
        if isinstance(raw, Mapping) and {"from", "to"} <= raw.keys() <= {"from", "to", "step"}:
            return self._stepping(key, raw)
        if isinstance(raw, str) and "%" in raw:
            return self._scaling([key], raw)
        raise InputError('give a spread such as "20 %", a list to pick from, or { from = 2, to = 5, step = 0.25 }')

    def _stepping(self, key: str, raw: Mapping[str, Any]) -> Draw:
        rule = self.method.rules[next(iter(read_duty(self.method, key, raw["from"])))]
        unit = unit_of(rule.spec.unit, self.method.problem_units)
        low, high = read_quantity(raw["from"], unit), read_quantity(raw["to"], unit)
        step = read_quantity(raw["step"], unit) if "step" in raw else None
        if high <= low or (step is not None and not (high - low) / 1e6 < step <= high - low):
            raise InputError("`to` must be above `from`, and `step` must fit between them")

        def draw(fraction: float, _: Mapping[str, Any]) -> dict[str, Any]:
            if step is None:
                return {key: _written(min(max(_rounded(low + fraction * (high - low)), low), high), unit)}
            return {key: _written(low + step * int(fraction * (math.floor((high - low) / step + 1e-9) + 1)), unit)}

        return draw

    def _scaling(self, keys: list[str], raw: Any) -> Draw:
        spread = bounded_number(raw.replace("±", "") if isinstance(raw, str) else raw, 0.9, "")
        given = self._given_rules()
        if not keys or any(key not in given or given[key].spec.type != "number" for key in keys):
            raise InputError("a spread needs a number in [duty] to start from")
        units = {key: unit_of(given[key].spec.unit, self.method.problem_units) for key in keys}

        def draw(fraction: float, duty: Mapping[str, Any]) -> dict[str, Any]:
            factor = 1 + spread * (2 * fraction - 1)
            changes: dict[str, Any] = {}
            for key, unit in units.items():
                read = read_range(duty[key], unit)
                if isinstance(read, tuple):
                    # A range is rounded outwards, so that it is no harder to meet than the problem's own.
                    ends = _rounded(read[0] * factor, math.floor), _rounded(read[1] * factor, math.ceil)
                    changes[key] = [_written(end, unit) for end in ends]
                else:
                    changes[key] = _written(_rounded(read * factor), unit)
                    factor = _rounded(read * factor) / read  # so that the speeds keep their ratio
            return changes

        return draw


def _at(key: str, read: Callable[..., T]) -> T:
    try:
        return read()
    except InputError as error:
        raise InputError(error.problem, field=f"assign.{key}") from None


def _fraction(*words: str) -> float:
    """A number from 0 to just below 1. A hash gives the same on every machine; `random` promises less."""
    return int.from_bytes(hashlib.sha256("\0".join(words).encode("utf-8", "replace")).digest()[:6]) / 2**48


def _rounded(number: float, way: Callable[[float], int] = round) -> float:
    """To three figures."""
    mantissa, _, power = f"{number:.9e}".partition("e")
    return float(f"{way(round(float(mantissa) * 100, 6))}e{int(power) - 2}")


def _written(number: float, unit: str) -> str:
    return f"{number:.10g} {unit}".strip()
