import runpy
from pathlib import Path

import pytest

VALIDATION = runpy.run_path(str(Path(__file__).with_name("validation.py")))


@pytest.mark.parametrize("path", VALIDATION["CASES"], ids=lambda path: path.stem)
def test_every_published_value_is_reproduced(path):
    _, comparisons = VALIDATION["compare"](path)
    assert comparisons
    assert [value for value in comparisons if not value.agrees] == []


def test_the_validation_page_is_current(examples):
    written = (examples.parent / "docs" / "validation.md").read_text(encoding="utf-8")
    assert written == VALIDATION["page"](), "run `make validation`"
