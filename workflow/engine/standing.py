"""Whether each review still speaks for the design in its record."""

from dataclasses import dataclass
from typing import Literal

from .record import Record, Review
from .results_digest import results_digest
from .review_log import faults

# "unchecked" until a list of allowed signers says whether the key is "listed" or "unlisted".
SignatureState = Literal["unsigned", "unchecked", "listed", "unlisted", "broken"]


@dataclass(frozen=True)
class Standing:
    review: Review
    stale: bool  # the design has changed since, or its record was edited
    superseded: bool  # the same person signed the same design again later
    carried_over: bool = False  # it was given on an earlier record with the same inputs, decisions and results
    altered: bool = False  # it is not as it was written
    # Only `verify` knows the rest.
    other_rules: bool = False  # the present rules do not confirm the results that it was given for
    signature: SignatureState = "unsigned"
    signer: str = ""  # who holds the key, by the list of allowed signers

    @property
    def current(self) -> bool:
        """Whether it counts, now, for this design."""
        return not (self.stale or self.superseded or self.altered or self.other_rules)


def standings(record: Record) -> tuple[Standing, ...]:
    """The record's reviews, in the order in which they were written."""
    digest = record.content_digest()
    carried = _carried_over(record) if digest == record.digest else {}
    altered = {fault.place for fault in faults(record)}

    def is_carried(review: Review) -> bool:
        return review.digest in carried and review.results in ("", carried[review.digest])

    def design_of(review: Review) -> str:
        return digest if is_carried(review) else review.digest

    found = []
    for place, review in enumerate(record.reviews):
        later = (other for other in record.reviews[place + 1 :] if design_of(other) == design_of(review))
        found.append(
            Standing(
                review,
                stale=design_of(review) != digest,
                superseded=any(_supersedes(other, review) for other in later),
                carried_over=review.digest != digest and is_carried(review),
                altered=place in altered,
                signature="unchecked" if review.signature else "unsigned",
            )
        )
    return tuple(found)


def _carried_over(record: Record) -> dict[str, str]:
    """By digest, the results digest of each earlier record that this one still agrees with."""
    return {
        earlier.digest: earlier.results
        for earlier in record.carried_over
        if results_digest(record, earlier.symbols.split()) == earlier.results
    }


def _supersedes(later: Review, earlier: Review) -> bool:
    """Anyone can type a name, so only the same key takes back what a key has signed."""
    if "comment" in (later.kind, earlier.kind):
        return False
    return later.name.casefold() == earlier.name.casefold() and earlier.key in ("", later.key)
