"""Finds the step or value that the user names. Inside a stage, a name with no address is that stage's."""

import re
from collections.abc import Iterator, Sequence

from ..engine.method import Method, Step
from ..engine.part_record import address_of
from ..inputs.errors import InputError
from .addresses import addresses, plain_name, plain_number, plain_title
from .editing import named


def step_named(method: Method, target: str, reached: Sequence[Step]) -> Step:
    """By its number, its title, a symbol, or the address of the part that it begins."""
    if address := part_named(method, target):
        own = [step for step in method.steps if step.number.startswith(f"{address}.")]
        return next((step for step in own if any(rule.spec.decision for rule in step.rules)), own[0])
    wanted = target.casefold().removeprefix("step ")
    whole = [step for step in method.steps if wanted in (step.title.casefold(), step.number.casefold())]
    if whole:
        return whole[-1]
    for step in _nearest_first(method, reached):
        if step.part and wanted in (plain_number(step).casefold(), plain_title(step).casefold()):
            return step
    if plain_name(wanted)[:1].isdigit():
        raise InputError(f"There is no step {target}; `steps` lists them.")
    return method.step(method.rules[symbols_meant(method, target, reached)[0]].step)


def symbols_meant(method: Method, name: str, reached: Sequence[Step]) -> list[str]:
    """What a name stands for. Where several parts have it, only that of the part that the guide is in, or has left."""
    symbols = [rule.symbol for rule in named(method, name)]
    parts = set(map(address_of, symbols))
    nearest = next(step.part for step in _nearest_first(method, reached) if step.part in parts)
    return [symbol for symbol in symbols if address_of(symbol) == nearest]


def part_named(method: Method, typed: str) -> str:
    """The address that "stage2" or "Stage 2" is. Empty if it is none."""

    def squeezed(text: str) -> str:
        return re.sub(r"[\W_]", "", text).casefold()

    return next((address for address in addresses(method) if squeezed(address) == squeezed(typed)), "")


def _nearest_first(method: Method, reached: Sequence[Step]) -> Iterator[Step]:
    """Back from the latest step, a stage before a mere shaft, and then the steps still ahead."""
    minor = {part.address for part in method.parts if not part.is_design}
    yield from (step for step in reversed(reached) if step.part not in minor)
    yield from (step for step in reversed(reached) if step.part in minor)
    yield from method.steps[len(reached) :]
