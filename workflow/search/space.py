"""The candidates of a search, as a grid of material × tooth size × face width × mesh.

A mesh is a pair of tooth counts at one pressure angle.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..engine.method import Method
from ..engine.scope import Scope
from ..engine.values import Value, at_most
from .columns import Column, Labels, labels, numbers
from .materials import Pins, material_pairs
from .scope import ArrayScope

FEWEST_TEETH = 12  # where the chart of J starts
MOST_GEAR_TEETH = 2000
_FACES = 9  # from 8 to 16 modules
_BLOCK = 1_000_000  # candidates rated at once: fewer save memory, more save the rules' fixed cost


@dataclass(frozen=True)
class Block:
    """A part of the grid that is rated at once."""

    scope: ArrayScope
    shape: tuple[int, ...]
    searched: tuple[str, ...]

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    def at(self, column: Column, index: tuple[Any, ...]) -> Any:
        """The numbers that a column has for the candidates with these grid indices."""
        return np.broadcast_to(numbers(column), self.shape)[index]

    def pins(self, index: tuple[Any, ...]) -> list[Pins]:
        """The choices that make each of the candidates with these grid indices."""
        chosen = []
        for symbol in self.searched:
            column = labels(self.scope[symbol])
            chosen.append([column.values[code] for code in np.broadcast_to(column.codes, self.shape)[index].tolist()])
        rows = zip(*chosen, strict=True) if chosen else [()] * len(index[0])
        return [dict(zip(self.searched, row, strict=True)) for row in rows]


@dataclass(frozen=True)
class Space:
    """Where the user has pinned a symbol, its axis has the one value, and `given` overrides it."""

    method: Method
    given: Mapping[str, Value]
    materials: Sequence[Pins]
    sizes: Sequence[Value]
    faces: Sequence[float]  # widths; or if empty, even steps across the usual range for each tooth size
    meshes: Any  # rows of NP, NG and phi
    also: Mapping[str, Value]  # further choices that every candidate has

    @property
    def shape(self) -> tuple[int, ...]:
        return len(self.materials), len(self.sizes), len(self.faces) or _FACES, len(self.meshes)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    def blocks(self) -> Iterator[Block]:
        for meshes in np.array_split(self.meshes, min(math.ceil(self.size / _BLOCK), len(self.meshes))):
            yield self._block(meshes)

    def only(self, design: Scope) -> "Space":
        """The space that holds one design."""
        return replace(
            self,
            materials=[{symbol: design[symbol] for symbol in self.materials[0]}],
            sizes=[design[size_symbol(self.method)]],
            faces=[design["F"]],
            meshes=np.array([[design["NP"], design["NG"], design["phi"]]], dtype=float),
        )

    def _block(self, meshes: Any) -> Block:
        searched: dict[str, Column] = {}
        if not {"Pd", "m"} & self.given.keys():
            searched[size_symbol(self.method)] = _along(1, np.array(self.sizes, dtype=float))
        searched |= {symbol: _along(3, meshes[:, at].copy()) for at, symbol in enumerate(("NP", "NG", "phi"))}
        searched["F"] = self._face_widths(ArrayScope(self.method, {**searched, **self.given}, self.given))
        for symbol in self.materials[0]:
            searched[symbol] = Labels(
                _along(0, np.arange(len(self.materials))), [pins[symbol] for pins in self.materials]
            )
        searched = {symbol: column for symbol, column in {**searched, **self.also}.items() if symbol not in self.given}
        # Tooth counts that the search picked get none of the leeway that the rules allow to the user's own.
        given = {*self.given, *(searched.keys() - {"NP", "NG"})}
        scope = ArrayScope(self.method, {**searched, **self.given}, given)
        return Block(scope, (*self.shape[:-1], len(meshes)), tuple(searched))

    def _face_widths(self, scope: ArrayScope) -> Any:
        if self.faces:
            return _along(2, np.array(self.faces, dtype=float))
        narrowest, widest = numbers(scope["F_min"]), numbers(scope["F_max"])
        return np.round(narrowest + (widest - narrowest) * _along(2, np.linspace(0, 1, _FACES)), 12)


def space_of(method: Method, given: Mapping[str, Value], most_teeth: int) -> Space:
    scope, size = Scope(method, given), size_symbol(method)
    sizes = [scope[size]] if {"Pd", "m"} & given.keys() else scope.options(method.rules[size])
    angles = [given["phi"]] if "phi" in given else scope.options(method.rules["phi"])
    pairs = _tooth_pairs(method, given, most_teeth)
    meshes = np.column_stack(
        [np.repeat(pairs, len(angles), axis=0), np.tile(np.array(angles, dtype=float), len(pairs))]
    )
    faces = [float(given["F"])] if "F" in given else []
    return Space(method, given, material_pairs(method, given), sizes, faces, meshes, {})


def size_symbol(method: Method) -> str:
    return "Pd" if method.rules["Pd"].spec.decision else "m"


def _tooth_pairs(method: Method, given: Mapping[str, Value], most_teeth: int) -> Any:
    """Every pair that gives a speed in range or, if none does, the nearest ones, for the checks to reject."""
    pinions = np.array([given["NP"]] if "NP" in given else range(FEWEST_TEETH, most_teeth + 1), dtype=float)[:, None]
    gears = np.array([given["NG"]] if "NG" in given else range(FEWEST_TEETH, MOST_GEAR_TEETH + 1), dtype=float)[None]
    wanted = pinions <= gears
    if "n_out_min" in given:
        speed = numbers(ArrayScope(method, {"NP": pinions, "NG": gears, **given}, given)["n_out"])
        wanted = wanted & at_most(given["n_out_min"], speed) & at_most(speed, given["n_out_max"])
    if not wanted.any():
        gears = numbers(ArrayScope(method, {"NP": pinions, **given}, given)["NG"])
        wanted = np.broadcast_to(pinions <= np.maximum(gears, pinions[0]), pinions.shape)
    return np.column_stack([np.broadcast_to(teeth, wanted.shape)[wanted] for teeth in (pinions, gears)])


def _along(axis: int, values: Any) -> Any:
    return values.reshape([-1 if at == axis else 1 for at in range(4)])
