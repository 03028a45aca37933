"""A design's pages in the order of its rail: the steps, with those of each stage or shaft under that part."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..engine.part_record import address_of
from ..engine.record import PartRecord, Record, StepRecord
from ..guide.addresses import plain_number, plain_title


@dataclass(frozen=True)
class Stop:
    """A step, or the page of a part with all the steps that it holds."""

    page: str  # "step" or "part"
    key: str  # the step's number, or the part's address
    number: str  # as it is shown
    title: str
    within: str  # the address of the part that it is listed under
    steps: tuple[StepRecord, ...]

    @property
    def depth(self) -> int:
        return len(self.within.split(".")) if self.within else 0

    def is_listed_from(self, address: str) -> bool:
        """Whether the rail has it on a page of this part. The other parts are folded up."""
        return not self.within or f"{address}.".startswith(f"{self.within}.")


def outline_of(record: Record, within: str = "") -> list[Stop]:
    """Each part stands where its first step does, although a shaft's last steps are worked after all the stages."""
    parts = {part.address: part for part in record.parts if address_of(part.address) == within}
    stops = []
    for step in _steps_in(record, within):
        if step.part == within:
            stops.append(Stop("step", step.number, plain_number(step), plain_title(step), within, (step,)))
        elif part := _taken(parts, step):
            steps = tuple(_steps_in(record, part.address))
            stops += [Stop("part", part.address, "", part.title, within, steps), *outline_of(record, part.address)]
    return stops


def _steps_in(record: Record, address: str) -> Iterator[StepRecord]:
    """A shaft's steps that have nothing to show are left out."""
    shafts = {part.address for part in record.parts if part.group == "shaft"}
    used = {entry.step for entry in record.values.values()} | {check.step for check in record.checks}
    for step in record.steps:
        is_inside = not address or step.number.startswith(f"{address}.")
        if is_inside and (step.number in used or step.part not in shafts):
            yield step


def _taken(parts: dict[str, PartRecord], step: StepRecord) -> PartRecord | None:
    """The part that holds this step, which is then taken out of `parts`."""
    address = next((address for address in parts if step.number.startswith(f"{address}.")), "")
    return parts.pop(address, None)
