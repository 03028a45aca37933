"""The parts of a composed method. Each is a whole method, whose symbols go by an address such as stage2.Wt."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from .method import Method

# How a part gets a value from outside:
#   given    as if the user had given it, such as its speed
#   copied   in place of what it would work out, such as the material of a gear that two meshes share
#   inlined  the symbol is a mere placeholder, and the source is written into the formulas that read it
LinkKind = Literal["given", "copied", "inlined"]


@dataclass(frozen=True)
class Link:
    symbol: str  # the part's own
    source: str  # an expression over the composed method's symbols, addresses included
    kind: LinkKind = "given"
    is_choice: bool = False  # a designer may take another value, where otherwise that would be a contradiction


@dataclass(frozen=True)
class Part:
    address: str
    title: str
    method: "Method"
    links: tuple[Link, ...] = ()
    group: str = ""  # what each() calls it, such as "stage"
    is_design: bool = True  # it takes the duty and the choices that name no part, and has a summary of its own
    # The composed method's remedies to try where the part's own run out: for a limit, and for a strength.
    if_over_limit: tuple[str, ...] = ()
    if_too_weak: tuple[str, ...] = ()

    def at(self, name: str) -> str:
        """The address of one of its symbols, steps, checks or remedies."""
        return f"{self.address}.{name}"

    @property
    def linked(self) -> frozenset[str]:
        return frozenset(link.symbol for link in self.links)


def split_address(name: str) -> tuple[str, str]:
    """The part that an address begins with, and the rest. The part is empty for a plain name."""
    first, dot, rest = name.partition(".")
    return (first, rest) if dot and first[:1].isalpha() else ("", name)
