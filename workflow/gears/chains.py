"""The teeth of a train, as chains of gears in mesh: "17-20-60, 18-54" has an idler of 20, and then a second pair."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from ..inputs.errors import InputError
from ..inputs.typography import shown

FEWEST_TEETH = 8


@dataclass(frozen=True)
class Mesh:
    driving: int
    driven: int
    follows_idler: bool  # its driving gear is the driven one of the mesh before
    drives_idler: bool

    @property
    def raises_speed(self) -> bool:
        return self.driving > self.driven


@lru_cache(maxsize=256)
def meshes_of(teeth: str) -> tuple[Mesh, ...]:
    """Each mesh, from the input. Raises InputError if the text is no list of chains."""
    meshes = []
    for chain in re.split(r"\]\s*,\s*\[|;" if "[" in teeth else r"[,;]", teeth):
        words = re.split(r"\s*(?:[-–/:,]|to)\s*|\s+", chain.strip(" []"))
        if len(words) < 2 or not all(word.isascii() and word.isdigit() and len(word) < 6 for word in words):
            raise InputError(f"cannot read {shown(chain.strip())} as gears in mesh; write [[20, 70], [18, 54]]")
        counts = [int(word) for word in words]
        if min(counts) < FEWEST_TEETH:
            raise InputError(f"a gear needs at least {FEWEST_TEETH} teeth, not {min(counts)}")
        for place, (driving, driven) in enumerate(pairwise(counts)):
            meshes.append(Mesh(driving, driven, follows_idler=place > 0, drives_idler=place < len(counts) - 2))
    return tuple(meshes)
