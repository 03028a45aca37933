"""Whether each review still speaks for the design in its record."""

from dataclasses import dataclass

from .record import Record, Review


@dataclass(frozen=True)
class Standing:
    review: Review
    stale: bool  # the design has changed since, or its record was edited
    superseded: bool  # the same person signed the same design again later


def standings(record: Record) -> tuple[Standing, ...]:
    """The record's reviews, in the order in which they were written."""
    digest = record.content_digest()
    last = {_signer(review): at for at, review in enumerate(record.reviews) if review.kind != "comment"}
    return tuple(
        Standing(review, review.digest != digest, review.kind != "comment" and last[_signer(review)] != at)
        for at, review in enumerate(record.reviews)
    )


def _signer(review: Review) -> tuple[str, str]:
    return review.name.casefold(), review.digest
