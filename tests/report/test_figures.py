import random

import pytest

from pitchline.report.figures import safety_text, shop_text, value_text


def test_a_safety_factor_prints_on_its_own_side_of_the_required_one():
    rng = random.Random(2)
    for _ in range(500):
        required = rng.choice([1.0, 1.25, 1.4, 1.333])
        factor = required * (1 + rng.choice([-1, 1]) * 10 ** rng.uniform(-8, -0.5))
        printed = float(safety_text(factor, [required]))
        assert (printed < required) == (factor < required)
    assert [safety_text(factor, [1.0]) for factor in (1.0, 2.584, 0.9996)] == ["1.00", "2.58", "0.9996"]


@pytest.mark.parametrize(
    ("value", "unit", "expected"),
    [
        (68 / 12, "in", "5.6667 in"),
        (1.5, "in", "1.5000 in"),
        (5 / 32, "in", "0.15625 in"),
        (1234.56789, "mm", "1234.568 mm"),
        (25.4 / 15, "mm", "1.6933 mm"),
        (15.80912, "°", "15.8091°"),
        (18, "", "18"),
    ],
)
def test_shop_figures(value, unit, expected):
    assert shop_text(value, unit) == expected


def test_short_numbers_are_whole_and_small_ones_are_not_zero():
    assert [value_text(x) for x in (0.99999, 146.25, 1 / 3, -0.0000321)] == [
        "0.99999",
        "146.25",
        "0.3333",
        "−3.21×10⁻⁵",
    ]
