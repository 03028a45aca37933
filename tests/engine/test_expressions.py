import math
import random

import pytest

from pitchline import InputError
from pitchline.engine.expressions import Expression
from pitchline.engine.notation import plain_formula
from pitchline.engine.scope import Scope, Trace
from pitchline.engine.values import NoValueError, format_number


@pytest.fixture
def evaluate(rope):
    method = rope()

    def run(text, trace=None):
        scope = Scope(method, {"W": 50.0, "d": 6})
        with scope.tracing(trace):
            return Expression.parse(text, method.library.functions)(scope)

    return run


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-2 ** 2 + W / (d - 1)", 6),
        ("sin(30) + deg(pi)", 180.5),
        ("round(2.5) + round(3.5)", 7),
        ("1 if 5 < d <= 6 and not given(n) else 2", 1),
        ("0.1 + 0.2 <= 0.3", True),
        ("0.1 + 0.2 > 0.3", False),
        ("below([4, 6, 8, 2], d)", [4, 2]),
        ("band('ropes', 'strength', 150, 'd')", 6),
        ("interpolate('ropes', 'd', 7, 'strength')", 300),
        ("extrapolate('ropes', 'd', 10, 'strength')", 600),
    ],
)
def test_value(evaluate, text, value):
    assert evaluate(text) == pytest.approx(value)


def test_outside_a_table_is_never_silent(evaluate):
    with pytest.raises(NoValueError, match="Diameter 10 is outside the 4 to 8 of the table “Ropes”"):
        evaluate("interpolate('ropes', 'd', 10, 'strength')")
    trace = Trace()
    evaluate("extrapolate('ropes', 'd', 10, 'strength')", trace)
    assert "extrapolated" in trace.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        *("W.real", "W[0]", "open('x')", "__import__('os')", "lambda: 1", "[x for x in [1]]", "f'{W}'", "(W := 1)"),
        *("min(*[1])", "min(1, key=abs)", "W ^ 2", "None", "1j", "1e999", "given(1)", "W +", "", "1 << 9", "abs(1)(2)"),
        *("1 + " * 600 + "1", "-" * 100 + "1", "(" * 300 + "1" + ")" * 300),
    ],
    ids=lambda text: text[:20],
)
def test_everything_else_of_python_is_refused(evaluate, text):
    with pytest.raises(InputError):
        evaluate(text)


@pytest.mark.parametrize("text", ["9 ** 9 ** 9", "(-8) ** 0.5", "1 / (d - 6)", "'a' * 99999999999", "[1] * d", "ln(0)"])
def test_arithmetic_without_an_answer_is_our_own_error(evaluate, text):
    with pytest.raises(NoValueError):
        evaluate(text)


def test_random_text_gives_a_value_or_our_own_error(evaluate):
    atoms = ["W", "d", "2", "0", "9e99", "'a'", "[1, 2]", "pi", "true", "'ropes'", "[]"]
    forms = [
        "({} + {})",
        "({} * {})",
        "({} ** {})",
        "({} / {})",
        "({} <= {})",
        "({} in {})",
        "max({}, {})",
        "(-{} or {})",
    ]
    forms += [
        "sqrt({}, {})",
        "above({}, {})",
        "after({}, {})",
        "cell({}, {})",
        "names({}, {})",
        "{}.{}",
        "{}[{}]",
        "{} {}",
    ]
    rng, answered = random.Random(1), 0

    def grow(depth):
        return (
            rng.choice(forms).format(grow(depth - 1), grow(depth - 1))
            if depth and rng.random() < 0.7
            else rng.choice(atoms)
        )

    for _ in range(3000):
        try:
            answered += isinstance(evaluate(grow(4)), bool | int | float | str | list | dict)
        except (InputError, NoValueError):
            continue
    assert answered > 500


@pytest.mark.parametrize(
    ("text", "terms", "printed"),
    [
        ("N * tooth", {"tooth": "1 / Pd"}, "N / Pd"),
        ("W / (F * tooth * J)", {"tooth": "1 / Pd"}, "W * Pd / (F * J)"),
        ("(a + b) * k / 2", {"k": "1"}, "(a + b) / 2"),
        ("(F / inch) ** 2", {"inch": "25.4"}, "(F / 25.4) ** 2"),
        ("2 * k", {"k": "a + b"}, "2 * (a + b)"),
    ],
)
def test_terms_print_tidily(text, terms, printed):
    assert Expression.parse(text, {}, terms).text == printed


def test_margin_is_the_nearest_limit(rope):
    scope = Scope(rope(), {"W": 90.0})
    assert Expression.parse("10 <= W <= 100", {}).margin(scope) == pytest.approx(0.1)
    assert Expression.parse("W >= 100 and W > 1", {}).margin(scope) == pytest.approx(-0.1)


def test_numbers_put_in_keep_their_brackets():
    assert plain_formula("a - b ** 2 / (c + 1)", {"a": 1, "b": -3, "c": 2e8}) == "1 - (-3)^2 / ((2×10⁸) + 1)"


@pytest.mark.parametrize(
    ("number", "printed"),
    [
        (0.00001234, "1.234×10⁻⁵"),
        (0.0004, "0.0004"),
        (122873.0, "122900"),
        (9.99996, "10"),
        (-0.0, "0"),
        (12345, "12345"),
    ],
)
def test_number_format(number, printed):
    assert format_number(number) == printed


def test_a_printed_number_is_within_half_its_last_figure():
    rng = random.Random(2)
    for _ in range(2000):
        number = math.copysign(10 ** rng.uniform(-12, 12), rng.random() - 0.5)
        plain = format_number(number).replace("×10", "e").translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789"))
        assert float(plain) == pytest.approx(number, rel=5.001e-4, abs=0)
