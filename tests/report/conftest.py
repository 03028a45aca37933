import re
import tomllib
from html import unescape

import pytest

import pitchline


@pytest.fixture(scope="session")
def passing(examples):
    return pitchline.design(examples / "wood_chipper.toml")


@pytest.fixture(scope="session")
def design_with(examples):
    """Designs the wood chipper with these choices, and with these entries of the problem replaced."""

    def make(choices, duty=None, **entries):
        problem = tomllib.loads((examples / "wood_chipper.toml").read_text(encoding="utf-8"))
        return pitchline.design(problem | entries | {"choices": choices, "duty": problem["duty"] | (duty or {})})

    return make


@pytest.fixture(scope="session")
def failing(design_with):
    steel = "SAE 4140 OQT 1000"
    pins = {"Pd": 12, "NP": 18, "F": "20 mm", "Av": 11, "materialP": steel, "materialG": steel}
    return design_with(pins | {"JP": {"value": 0.4, "reason": "read from the chart"}}, {"power": 5})


@pytest.fixture(scope="session")
def records(examples, passing, design_with):
    """A design by each built-in method."""
    others = (pitchline.design(examples / name) for name in ("light_gears.toml", "rolling_mill/after.toml"))
    return [passing, design_with({}, method="shigley", units="si"), *others]


@pytest.fixture(scope="session")
def changed():
    """A record with these fields replaced, and a digest that matches."""

    def make(record, **fields):
        record = type(record)(**dict(record) | fields)
        return record.model_copy(update={"digest": record.content_digest()})

    return make


@pytest.fixture(scope="session")
def words():
    """The text that a reader sees in some HTML."""

    def read(html):
        html = re.sub(r"<style>.*?</style>", "", str(html), flags=re.DOTALL)
        html = re.sub(r"</(td|th|div|p|h\d)>", " ", html)
        return " ".join(unescape(re.sub(r"<[^>]*>", "", html)).split())

    return read
