"""Calls a function that knows nothing of arrays, such as a table look-up, on behalf of many candidates."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from ..engine.functions import Function
from ..engine.method import Method
from ..engine.scope import Scope, Trace
from ..engine.values import NoValueError, Value
from ..inputs.errors import InputError
from .columns import Column, Mask, distinct_calls, plain, varies

if TYPE_CHECKING:
    from .scope import ArrayScope

Result = tuple[Any, bool]  # a value, or None if there is none; and whether the function warned
_NO_VALUE: Result = None, False


def call_for_each(
    scope: "ArrayScope", function: Function, arguments: Sequence[Column], needed: Mask
) -> tuple[list[Result], Any]:
    """Call once for each distinct combination of the arguments and of the symbols that the function reads.

    Returns the results, and each candidate's index among them.
    """
    one, count = _OneCandidate(scope), len(arguments)
    reads: list[str] = []
    reads_scope = False

    def call(*values: Any) -> Result:
        nonlocal reads_scope
        if not reads_scope and all(isinstance(value, int | float | str) for value in values):
            try:
                return _remembered(scope.method, function, *values)
            except _ReadsError:
                reads_scope = True
        one.update(zip(reads, values[count:], strict=True))
        return _traced(one, function, values[:count])

    while True:
        try:
            found, codes = distinct_calls(call, [*arguments, *(scope[symbol] for symbol in reads)], needed)
        except _ReadsError as error:
            reads.append(error.symbol)
            reads_scope = True
        else:
            return [result or _NO_VALUE for result in found], codes


def _traced(scope: Scope, function: Function, arguments: Sequence[Any]) -> Result:
    trace = Trace()
    try:
        with scope.tracing(trace):
            result = function.call(scope, *arguments) if function.takes_scope else function.call(*arguments)
    except (NoValueError, ArithmeticError, ValueError, TypeError, IndexError):
        return _NO_VALUE
    except _TrialError:
        raise NeedsTrialsError(scope.method, function.name) from None
    return result, bool(trace.warnings)


@lru_cache(maxsize=8192, typed=True)
def _remembered(method: Method, function: Function, *arguments: Value) -> Result:
    """The result of a function that reads no symbol, which every block of a search can share."""
    return _traced(_TablesOnly(method, {}), function, arguments)


class _ReadsError(Exception):
    """The function reads a symbol that its scope cannot give."""

    def __init__(self, symbol: str) -> None:
        self.symbol = symbol


class NeedsTrialsError(InputError):
    """A function would rate trial designs of its own, which it cannot do on behalf of many candidates."""

    def __init__(self, method: Method, function: str) -> None:
        super().__init__(
            f"explore cannot call {function}() for every candidate, as it rates trial designs; pin the value that it "
            f"gives, or list its step under front_only in rules/{method.folders[0]}/search.toml"
        )


class _TrialError(Exception):
    """The function starts a trial design."""


class _NoDesign(Scope):
    """A scope that no trial design can start from. Every trial begins by copying what is given."""

    @property
    def given(self) -> Mapping[str, Value]:
        raise _TrialError

    @given.setter
    def given(self, _: Mapping[str, Value]) -> None:
        pass


class _TablesOnly(_NoDesign):
    def is_given(self, symbol: str) -> bool:
        raise _ReadsError(symbol)

    def __missing__(self, symbol: str) -> Value:
        raise _ReadsError(symbol)


class _OneCandidate(_NoDesign):
    """Gives the symbols that all candidates share. The caller sets the others."""

    def __init__(self, candidates: "ArrayScope") -> None:
        super().__init__(candidates.method, {})
        self._candidates = candidates

    def is_given(self, symbol: str) -> bool:
        return self._candidates.is_given(symbol)

    def __missing__(self, symbol: str) -> Value:
        column = self._candidates[symbol]
        if varies(column):
            raise _ReadsError(symbol)
        value: Value | None = plain(column)
        if value is None:
            raise NoValueError(f"{symbol} has no value")
        return value
