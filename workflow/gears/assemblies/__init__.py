"""The functions that say which parts a composed method has for a problem, and how they are linked."""

from collections.abc import Callable

from ...engine.method import Method
from .planetary import planetary
from .posed import Posed
from .train import train

# By the name that a method gives as `assembled_by`.
ASSEMBLIES: dict[str, Callable[[Posed], Method]] = {"planetary": planetary, "train": train}

__all__ = ["ASSEMBLIES", "Posed"]
