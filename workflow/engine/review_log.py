"""Chains a record's reviews, so that one that was changed, removed or slipped in can be named.

Each review holds the digests of those just before it, as a commit holds its parents'. Nothing follows the last one,
so the record also keeps a log, with a line for each review.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from .record import Record, Review

_DIGEST_CHARS = 64


@dataclass(frozen=True)
class Fault:
    place: int | None  # of the review that cannot be trusted; None if it is gone
    found: str
    expected: str


def described(review: Review) -> str:
    """A review in a few words, such as "approval by Reviewer A, 2026-12-18 20:22:05"."""
    return f"{review.kind} by {review.name}, {review.time:%Y-%m-%d %H:%M:%S}"


def chain_ends(record: Record) -> tuple[str, ...]:
    """The digests of the reviews that no other follows yet: those that the next review must follow."""
    followed = {digest for review in record.reviews for digest in review.follows}
    digests = (review.content_digest() for review in record.reviews)
    return tuple(digest for digest in digests if digest not in followed)


def with_reviews(record: Record, added: Iterable[Review]) -> Record:
    """The record with these reviews after its own. The first chained review brings the earlier ones into the log."""
    added = tuple(added)
    reviews = (*record.reviews, *added)
    log = record.review_log
    if log:
        log += tuple(map(_log_line, added))
    elif any(map(_is_chained, added)):
        log = tuple(map(_log_line, reviews))
    return record.model_copy(update={"reviews": reviews, "review_log": log})


def faults(record: Record) -> list[Fault]:
    """Where the reviews disagree with the log or with each other."""
    if not record.review_log and not any(map(_is_chained, record.reviews)):
        return []
    return _against_log(record) or _broken_links(record)


def _is_chained(review: Review) -> bool:
    return bool(review.results)


def _log_line(review: Review) -> str:
    return f"{review.content_digest()} {described(review)}"


def _against_log(record: Record) -> list[Fault]:
    from difflib import SequenceMatcher

    lines = [_log_line(review) for review in record.reviews]
    found = []
    for _, log_start, log_end, start, end in SequenceMatcher(None, record.review_log, lines, False).get_opcodes():
        logged = [line[_DIGEST_CHARS + 1 :] for line in record.review_log[log_start:log_end]]
        if list(record.review_log[log_start:log_end]) == lines[start:end]:
            continue
        for place in range(start, end):
            words = described(record.reviews[place])
            if not logged:
                found.append(Fault(place, words, "no such review: the log does not list it here"))
            elif words in logged:
                logged.remove(words)
                found.append(Fault(place, f"a changed {words}", "as it was written"))
            else:
                found.append(Fault(place, words, logged.pop(0)))
        found += [Fault(None, "missing", words) for words in logged]
    return found


def _broken_links(record: Record) -> list[Fault]:
    """What shows even if the log was rewritten to suit."""
    found = []
    earlier: set[str] = set()
    for review in record.reviews:
        if not earlier.issuperset(review.follows):
            found.append(Fault(None, "missing or changed", f"the review before the {described(review)}"))
        earlier.add(review.content_digest())
    return found
