"""Marks the real work in tests/homework/real, and compares each verdict with its model-labelled one."""

import re
from collections import Counter
from pathlib import Path

from pitchline import homework

FOLDER = Path(__file__).parents[1] / "tests" / "homework" / "real"
LABELLED = re.compile(r'^"?(.+?)"? = .*# (correct|carried|wrong)$', re.MULTILINE)
SIDES = {"correct": "right", "carried": "right", "wrong": "wrong"}


def marked(name):
    return homework.check(FOLDER / f"{name}.toml", FOLDER / f"{name}.answers.toml")


def tally():
    """How many entries there are of each label and verdict, and how many wrong ones have a named mistake."""
    counts = Counter()
    for path in sorted(FOLDER.glob("*.answers.toml")):
        marking = marked(path.name.removesuffix(".answers.toml"))
        for key, label in LABELLED.findall(path.read_text(encoding="utf-8")):
            entry = marking.entries[key]
            counts[SIDES[label], SIDES.get(entry.verdict, "unread")] += 1
            if label == "wrong" and any(marking.answers[symbol].mistake for symbol in entry.symbols):
                counts["named"] += 1
    return counts


def main():
    counts = tally()
    right, wrong = (
        sum(counts[side, verdict] for verdict in ("right", "wrong", "unread")) for side in ("right", "wrong")
    )
    unread = counts["right", "unread"] + counts["wrong", "unread"]
    print(f"Entries read: {right + wrong - unread} of {right + wrong}")
    print(f"Right ones marked wrong: {counts['right', 'wrong']} of {right}")
    print(f"Wrong ones marked right: {counts['wrong', 'right']} of {wrong}")
    print(f"Wrong ones whose mistake is named: {counts['named']} of {wrong}")


if __name__ == "__main__":
    main()
