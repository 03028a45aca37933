"""The materials that a search tries: what the method's own rules can choose, once for each distinct strength."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product

from ...engine.functions import Function
from ...engine.method import Method
from ...engine.scope import Scope, Trace
from ...engine.values import NoValueError, Value
from .materials import tempered_steels

Pins = dict[str, Value]
_GEOMETRY = frozenset({"Pd", "m", "NP", "NG", "F", "phi"})


def material_pairs(scope: Scope) -> list[Pins]:
    """The pins of each pair of materials, softest first. All pin the same symbols.

    Both gears are alike where the choices let them be: a weaker mate makes a pair no smaller, lighter or softer.
    """
    members = [_Member(scope.method, scope.given, member.suffix) for member in scope.method.spec.members]
    pinions, gears = (member.options() for member in members)
    pairs = [
        (one, other)
        for one, other in product(pinions, gears)
        if one == other or one not in gears or other not in pinions
    ]
    return [members[0].pins(one) | members[1].pins(other) for one, other in pairs]


class _Unsized(Scope):
    """A design of which only the materials are known."""

    def __missing__(self, symbol: str) -> Value:
        if symbol in _GEOMETRY:
            raise NoValueError(f"{symbol} is not chosen yet")
        return super().__missing__(symbol)


@dataclass(frozen=True)
class _Member:
    """One gear. Its options are pins without its suffix, so that they can be compared with its mate's."""

    method: Method
    given: Mapping[str, Value]
    suffix: str

    def pins(self, option: Pins) -> Pins:
        return {base + self.suffix: value for base, value in option.items() if base + self.suffix not in self.given}

    def options(self) -> list[Pins]:
        if self._has("material") or self._has("HB") or (self._has("sat") and self._has("sac")):
            return [{}]
        by_strength: dict[tuple[Value | None, ...], Pins] = {}
        for option in self._listed():
            scope = self._scope(option)
            if self._is_sound(scope):
                by_strength.setdefault(tuple(scope.find(base + self.suffix) for base in ("sac", "sat")), option)
        # With no sound material, the rules' own choice is rated, and its failure is reported.
        return [by_strength[key] for key in sorted(by_strength, key=lambda key: [value or 0 for value in key])] or [{}]

    def _listed(self) -> Iterator[Pins]:
        scope = self._scope({})
        if scope.find("family" + self.suffix) != "steel":
            yield from ({"material": material} for material in self._offered(scope, "material"))
            return
        for treatment in self._offered(scope, "treatment"):
            yield from ({"material": steel, "treatment": treatment} for steel in self._steels(treatment))

    def _steels(self, treatment: Value) -> list[Value]:
        """The rules' own steel for the treatment or, if that hangs on the load, each tempered steel, theirs first."""
        treated = {"treatment": treatment}
        if own := self._scope(treated).find("material" + self.suffix):
            return [own]
        listed = tempered_steels(self.method)
        theirs = (
            self._find("material", {**treated, "HB": hardness}) for hardness in sorted({row["HB"] for row in listed})
        )
        return [steel for steel in dict.fromkeys([*theirs, *(row["material"] for row in listed)]) if steel]

    def _offered(self, scope: Scope, base: str) -> list[Value]:
        symbol = base + self.suffix
        return [self.given[symbol]] if self._has(base) else scope.options(self.method.rules[symbol])

    def _is_sound(self, scope: Scope) -> bool:
        """Whether the tables raise no doubt of the material, and it passes the checks that need no sizes."""
        rules, trace = self.method.rules, Trace()
        try:
            with scope.tracing(trace):
                scope.compute(rules["HB" + self.suffix])
        except NoValueError:
            pass  # not every material has a listed hardness
        own = {"material" + self.suffix, "treatment" + self.suffix, "HB" + self.suffix}
        for check in self.method.step(rules["material" + self.suffix].step).checks:
            try:
                decides = check.binds and own.intersection(check.holds.symbols)
                if decides and not scope.holds(check):
                    return False
            except NoValueError:
                continue
        return not trace.warnings

    def _has(self, base: str) -> bool:
        return base + self.suffix in self.given

    def _find(self, base: str, option: Pins) -> Value | None:
        return self._scope(option).find(base + self.suffix)

    def _scope(self, option: Pins) -> Scope:
        given = {symbol: value for symbol, value in self.given.items() if symbol not in _GEOMETRY}
        return _Unsized(self.method, given | self.pins(option))


FUNCTIONS = (Function("material_pairs", material_pairs, takes_scope=True),)
