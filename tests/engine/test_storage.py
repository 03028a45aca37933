import random
from pathlib import Path

import pytest

from pitchline import InputError, design, read_record
from pitchline.engine.record import FORMAT
from pitchline.engine.storage import parse_record, record_to_toml


def test_a_record_comes_back_from_its_file_unchanged(chipper):
    chipper["title"] = 'A "title"\nover two lines\n# End of record.'
    chipper["choices"] = {"Pd": 20, "HB": (200, 200.5), "JP": {"value": 0.325, "reason": "chart"}}
    record = design(chipper)
    again = parse_record(record_to_toml(record), "r")
    assert again.model_dump() == record.model_dump()
    assert again.content_digest() == record.digest


def test_the_same_problem_gives_the_same_digest_and_another_does_not(chipper):
    digest = design(chipper).digest
    assert design(chipper).digest == digest
    chipper["duty"]["life"] += 1
    assert design(chipper).digest != digest


@pytest.mark.parametrize("version", range(1, FORMAT + 1))
def test_a_record_of_each_format_opens_whole(version):
    record = read_record(Path(__file__).with_name(f"format_{version}.record.toml"))
    assert record.content_digest() == record.digest
    assert record.values["Ko"].value == 1.75
    assert record.attempts
    assert record.reviews


def test_a_record_cut_anywhere_is_called_cut_short(chipper):
    text = record_to_toml(design(chipper))
    for length in random.Random(1).sample(range(30, len(text) - 2), 50):
        with pytest.raises(InputError, match="cut short"):
            parse_record(text[:length], "r")


def test_a_newer_format_asks_for_an_upgrade(chipper):
    text = record_to_toml(design(chipper)).replace(f"format = {FORMAT}", f"format = {FORMAT + 1}\nnew = 1", 1)
    with pytest.raises(InputError, match="upgrade"):
        parse_record(text, "r")


def test_a_problem_and_a_record_are_told_apart(examples):
    with pytest.raises(InputError, match="not a design record"):
        read_record(examples / "wood_chipper.toml")
    with pytest.raises(InputError, match="is a design record"):
        design(Path(__file__).with_name("format_1.record.toml"))
