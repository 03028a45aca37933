"""The typeset equations are read back as a person would read them, and must give the same number."""

import math
import random
import re
from xml.etree import ElementTree

import pytest

from pitchline.engine.record import ValueRecord
from pitchline.report.typeset import equation_html, symbol_html

CALCULATOR = {
    **{"pi": math.pi, "sqrt": math.sqrt, "min": min, "max": max, "abs": abs, "exp": math.exp, "ln": math.log},
    **{"lg": math.log10, "rad": math.radians, "deg": math.degrees, "floor": math.floor, "ceil": math.ceil},
    **{f.__name__: lambda x, f=f: f(math.radians(x)) for f in (math.sin, math.cos, math.tan)},
    **{f.__name__: lambda x, f=f: math.degrees(f(x)) for f in (math.asin, math.acos, math.atan)},
    "round": lambda x: math.floor(x + 0.5),
    "raised": lambda function, power: lambda x: function(x) ** power,
}
SIGNS = str.maketrans(
    {"×": "*", "·": "*", "−": "-", "π": "pi", "°": "", "⌊": "floor(", "⌈": "ceil(", "⌋": ")", "⌉": ")"}
)
RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def linear(element):
    """The layout on one line. Only a bar, a radical and an exponent group without brackets, as on paper."""
    if element.tag == "svg" or element.get("class") == "radical":
        return ""
    parts = [element.text or "", *(text for child in element for text in (linear(child), child.tail or ""))]
    if element.get("class") == "fraction":
        return f"[({parts[1]})/({''.join(parts[2:])})]"
    if element.get("class") == "root":
        return f"sqrt[{''.join(parts)}]"
    return f"**[{''.join(parts)}]" if element.tag == "sup" else "".join(parts)


def read_back(html, symbols=None):
    text = linear(ElementTree.fromstring(f"<p>{html}</p>"))
    assert "]**" not in text, f"an exponent on a bare fraction, root or power: {text}"
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: f"**[{power[0].translate(RAISED)}]", text)
    text = " ".join(text.translate(SIGNS).replace("√", "sqrt").split())
    assert not re.search(r"[-+*/] ?-", text), f"two signs in a row: {text}"
    text = re.sub(r"(sin|cos|tan)\*\*\[(\d+)\]", r"raised(\1, \2)", text)
    text = re.sub(r"(?<![\w)\]])(\|+)(?=[\w(\[-])", lambda bars: "abs(" * len(bars[1]), text).replace("|", ")")
    text = text.replace("[", "(").replace("]", ")").replace(", else", " else").replace("≤", "<=").replace("≥", ">=")
    return eval(text.replace(" = ", " == "), CALCULATOR | (symbols or {}))


def random_formula(rng, depth):
    if depth == 0:
        return rng.choice(["a", "b", "c", "d", "2", "0.5", "3e8", "pi"])
    one, other, third = (f"({random_formula(rng, rng.randrange(depth))})" for _ in range(3))
    return rng.choice(
        [
            *(f"{one} {operator} {other}" for operator in ("+", "-", "-", "*", "*", "/", "/", "**")),
            *(f"-{one}", f"sqrt({one})", f"{one} ** 2", f"cos(a) ** 2 * {one}", f"sin(b) ** -1 / {one}"),
            *(f"abs({one})", f"min({one}, {other})", f"{one} if a < {other} else {third}"),
        ]
    )


def test_random_expressions_keep_their_meaning_in_symbols_and_in_numbers():
    rng, inputs, compared = random.Random(1), {"a": 1.75, "b": -2.5, "c": 3.2e-7, "d": 12}, 0
    for _ in range(700):
        formula = random_formula(rng, 4)
        try:
            expected = float(eval(formula.replace("(d)", "(12.0)").replace("(2)", "(2.0)"), CALCULATOR | inputs))
        except (ArithmeticError, ValueError, TypeError):
            continue
        if 1e-100 < abs(expected) < 1e100:
            compared += 1
            assert read_back(equation_html(formula, {}), inputs) == pytest.approx(expected), formula
            assert read_back(equation_html(formula, {}, inputs)) == pytest.approx(expected), formula
    assert compared > 400


def test_a_calculator_gets_each_result_of_each_example_from_the_printed_numbers(records):
    compared = 0
    for record in records:
        for entry in record.values.values():
            calls = set(re.findall(r"(\w+)\(", entry.formula)) - {"and", "or", "not", "if", "else"}
            numbers = all(type(value) in (int, float) for value in (entry.value, *entry.inputs.values()))
            if entry.formula and entry.computed is None and numbers and calls <= CALCULATOR.keys():
                compared += 1
                printed = equation_html(entry.formula, record.values, entry.inputs)
                assert read_back(printed) == pytest.approx(entry.value, rel=1.001e-3, abs=1e-9), entry.symbol
    assert compared > 250


def value(symbol, shown="", unit=""):
    return {
        symbol: ValueRecord(symbol=symbol, name=symbol, value=1.0, origin="given", step="1", shown=shown, unit=unit)
    }


@pytest.mark.parametrize(
    ("formula", "inputs", "expected"),
    [
        ("x ** 2", {"x": -3.0}, "(−3)2"),
        ("x ** 2", {"x": 3e8}, "(3×10⁸)2"),
        ("1 - x", {"x": -3.0}, "1 − (−3)"),
        ("2 * x", {"x": 0.00001234}, "2 × (1.234×10⁻⁵)"),
        ("cos(90 - beta) * beta", {"beta": 15.0}, "cos(90° − 15°) × 15"),
        ("x - 1", {"x": 1.00001234}, "1.00001234 − 1"),
        ("x >= 1", {"x": 0.99996123}, "0.99996 ≥ 1"),
        ("not given(x) or (beta > 1 and x in ['a', 'b'])", None, "x is not given or (β > 1 and x is in {“a”, “b”})"),
    ],
)
def test_what_is_printed(formula, inputs, expected, words):
    assert words(equation_html(formula, value("beta", unit="°"), inputs)) == expected


def test_symbols_have_subscripts_and_greek_letters():
    assert symbol_html("sigma_H,lim") == "<i>σ</i><sub>H,lim</sub>"
    assert "<i>K</i><sub>v</sub>" in equation_html("Kv", value("Kv", "K_v"))


def test_a_fraction_too_wide_for_the_page_goes_on_the_line_with_its_brackets():
    terms = " + ".join(["x"] * 20)
    html = equation_html(f"2 * (({terms}) / (x * 4))", {}, {"x": 1.234})
    assert "fraction" not in html
    assert read_back(html) == pytest.approx(10)


def test_a_symbol_shown_as_a_ratio_is_bracketed_under_an_exponent(words):
    assert words(equation_html("ratio ** 2", value("ratio", "b/h"))) == "(b/h)2"


def test_symbols_become_links_and_text_stays_text():
    html = equation_html("x == '<b>'", value("x", "<u>"), link=lambda symbol: f'/explain?of="{symbol}"')
    tree = ElementTree.fromstring(html)
    assert tree.find("a").get("href") == '/explain?of="x"'
    assert "".join(tree.itertext()) == "<u> = “<b>”"
