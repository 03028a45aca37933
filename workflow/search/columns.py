"""A symbol's value across many candidates at once.

A column is one of four things. Numbers are a float array, with NaN where there is no value. Conditions are a `Truth`.
Anything else that varies is `Labels`. What is the same for every candidate stays a plain value, or None if it has none.
Arrays keep length 1 along each axis that does not bear on them, which is what makes a search quick.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from ..engine.values import is_number

Column = Any
Mask = Any  # a boolean array, or one of the two below
ALL, NONE = np.True_, np.False_
_FEW = 64


@dataclass(frozen=True)
class Truth:
    """A condition. Where it has no value, it is in neither mask."""

    yes: Mask
    no: Mask


@dataclass(frozen=True)
class Labels:
    codes: Any
    values: Sequence[Any]


def settled(mask: Mask) -> Mask:
    """The mask, without its axes if it is the same everywhere."""
    if not mask.ndim:
        return mask
    return (ALL if mask.all() else mask) if mask.any() else NONE


def both(one: Mask, other: Mask) -> Mask:
    if not one.ndim:
        return other if one else NONE
    return one & other if other.ndim else one if other else NONE


def either(one: Mask, other: Mask) -> Mask:
    if not one.ndim:
        return ALL if one else other
    return one | other if other.ndim else ALL if other else one


def varies(column: Column) -> bool:
    if isinstance(column, Truth):
        return bool(column.yes.ndim or column.no.ndim)
    return isinstance(column, Labels) or (isinstance(column, np.ndarray) and column.ndim > 0)


def is_numeric(column: Column) -> bool:
    return isinstance(column, np.ndarray) or is_number(column)


def numbers(column: Column) -> Any:
    if isinstance(column, np.ndarray):
        return column
    if isinstance(column, Truth):
        return np.where(column.yes, 1.0, np.where(column.no, 0.0, np.nan))
    if isinstance(column, Labels):
        return np.array([numbers(value) for value in column.values], dtype=float)[column.codes]
    return np.float64(column if isinstance(column, int | float) else np.nan)


def truth(column: Column) -> Truth:
    if isinstance(column, Truth):
        return column
    if isinstance(column, Labels):
        yes = np.array([bool(value) for value in column.values])[column.codes]
    else:
        yes = column != 0 if isinstance(column, np.ndarray) else np.bool_(bool(column))
    return known_where(yes, ~missing(column))


def known_where(yes: Mask, known: Mask) -> Truth:
    yes = settled(yes)
    return Truth(both(known, yes), both(known, ~yes))


def missing(column: Column) -> Mask:
    if isinstance(column, Truth):
        return settled(~either(column.yes, column.no))
    if isinstance(column, Labels):
        return settled(np.array([value is None for value in column.values])[column.codes])
    return settled(np.isnan(column)) if is_numeric(column) else np.bool_(column is None)


def labels(column: Column) -> Labels:
    """Any column as its distinct plain values, with each candidate's index among them."""
    if isinstance(column, Labels):
        return column
    if isinstance(column, Truth):
        return Labels(np.where(column.yes, 2, np.where(column.no, 1, 0)), (None, False, True))
    if not is_numeric(column):
        return Labels(np.intp(0), (column,))
    distinct, codes = np.unique(column, return_inverse=True)
    return Labels(codes.reshape(np.shape(column)), [_plain_number(number) for number in distinct.tolist()])


def plain(column: Column) -> Any:
    """The value of a column that does not vary."""
    if isinstance(column, Truth):
        return True if column.yes else False if column.no else None
    return _plain_number(float(column)) if is_numeric(column) else column


def _plain_number(number: float) -> float | None:
    # Counts travel as floats, but a function may need them whole.
    return None if number != number else int(number) if float(number).is_integer() else number


def column_of(values: Sequence[Any], codes: Any) -> Column:
    """The column in which each candidate has the value that its code indexes."""
    if all(value == values[0] for value in values):
        return values[0]
    if all(value is None or is_number(value) for value in values):
        return np.array(values, dtype=float)[codes]
    return Labels(codes, values)


def merge(parts: Sequence[tuple[Mask, Column]]) -> Column:
    """Each part's value within its mask, and no value outside them all. The masks do not overlap."""
    parts = [(mask, column) for mask, column in parts if column is not None and mask.any()]
    if not parts:
        return None
    if len(parts) == 1 and parts[0][0].all():
        return parts[0][1]
    if all(is_numeric(column) for _, column in parts):
        merged: Column = np.nan
        for mask, column in parts:
            merged = np.where(mask, column, merged)
        return merged
    if all(isinstance(column, Truth | bool) for _, column in parts):
        yes = reduce(either, (both(mask, truth(column).yes) for mask, column in parts))
        no = reduce(either, (both(mask, truth(column).no) for mask, column in parts))
        return Truth(settled(yes), settled(no))
    codes, values = np.zeros((), np.intp), [None]
    for mask, column in parts:
        own = labels(column)
        codes = np.where(mask, own.codes + len(values), codes)
        values += own.values
    return Labels(codes, values)


def distinct_calls(call: Callable[..., Any], arguments: Sequence[Column], needed: Mask = ALL) -> tuple[list[Any], Any]:
    """Call once for each distinct combination of plain arguments that a needed candidate has.

    Returns the results and each candidate's index among them. The result is None where an argument has no value.
    """
    fixed = [None if varies(argument) else plain(argument) for argument in arguments]
    varying = {at: labels(argument) for at, argument in enumerate(arguments) if varies(argument)}
    if not varying:
        return [None if None in fixed else call(*fixed)], np.intp(0)
    if len(varying) == 1:
        ((at, own),) = varying.items()
        if len(own.values) <= _FEW:
            return _few_calls(call, fixed, at, own, needed)
    key = np.zeros((), np.int64)
    for count, own in enumerate(varying.values()):
        if count > 1:  # renumber, so that the key cannot overflow
            key = np.unique(key, return_inverse=True)[1].reshape(key.shape)
        key = key * len(own.values) + own.codes
    shape: tuple[int, ...] = key.shape
    if needed.ndim:
        key = np.where(_needed_along(shape, needed), key, -1)
    keys, first, codes = np.unique(key, return_index=True, return_inverse=True)
    picked = {at: np.broadcast_to(own.codes, shape).ravel()[first].tolist() for at, own in varying.items()}
    results = []
    for row in range(int(keys[0] < 0), len(keys)):
        for at, own in varying.items():
            fixed[at] = own.values[picked[at][row]]
        results.append(None if None in fixed else call(*fixed))
    # Candidates that are not needed borrow the first result, so that a uniform column stays uniform.
    return results, np.maximum(codes - int(keys[0] < 0), 0).reshape(shape)


def _few_calls(call: Callable[..., Any], fixed: list[Any], at: int, own: Labels, needed: Mask) -> tuple[list[Any], Any]:
    """As `distinct_calls`, where one argument varies and has few values. Counting them is quicker than sorting."""
    codes = own.codes
    taken = codes[np.broadcast_to(_needed_along(codes.shape, needed), codes.shape)] if needed.ndim else codes.ravel()
    present = np.flatnonzero(np.bincount(taken))
    results = []
    for code in present.tolist():
        fixed[at] = own.values[code]
        results.append(None if None in fixed else call(*fixed))
    places = np.zeros(len(own.values), np.intp)
    places[present] = np.arange(len(present))
    return results, places[codes]


def _needed_along(shape: tuple[int, ...], needed: Mask) -> Mask:
    """Where some candidate that is needed lies, among those that share an element of an array of this shape."""
    return needed.any(axis=tuple(axis for axis, length in enumerate(shape) if length == 1), keepdims=True)


def each(call: Callable[..., Any], *arguments: Column) -> Column:
    """A plain function of columns. There is no value where its operands do not fit."""

    def guarded(*values: Any) -> Any:
        try:
            return call(*values)
        except TypeError:
            return None

    return column_of(*distinct_calls(guarded, arguments))
