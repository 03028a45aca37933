"""An expression over arrays gives each candidate what it gives that candidate alone."""

import random

import numpy as np
import pytest

from pitchline import Function
from pitchline.designing import load_method
from pitchline.engine.expressions import Expression
from pitchline.engine.scope import Scope
from pitchline.engine.values import NoValueError
from pitchline.search.columns import Labels, labels
from pitchline.search.scope import ArrayScope

WIDTHS, TEETH, ENCLOSURES = [-1.0, 0.0, 0.5, 2.0], [12, 17, 30], ["open", "precision"]


def assert_agree(text, *functions):
    method = load_method()
    expression = Expression.parse(text, {**method.library.functions, **{one.name: one for one in functions}})
    inputs = {
        "F": np.array(WIDTHS).reshape(-1, 1, 1),
        "NP": np.array(TEETH, dtype=float).reshape(1, -1, 1),
        "enclosure": Labels(np.arange(2).reshape(1, 1, -1), ENCLOSURES),
    }
    with np.errstate(all="ignore"):
        column = labels(ArrayScope(method, inputs, inputs).evaluate(expression))
    codes = np.broadcast_to(column.codes, (4, 3, 2))
    for i, j, k in np.ndindex(codes.shape):
        try:
            expected = expression(Scope(method, {"F": WIDTHS[i], "NP": TEETH[j], "enclosure": ENCLOSURES[k]}))
        except NoValueError:
            expected = None
        assert column.values[codes[i, j, k]] == pytest.approx(expected, abs=1e-12), (text, i, j, k)


@pytest.mark.parametrize(
    "text",
    [
        "1 / (1 / F)",
        "exp(ln(F)) + lg(NP)",
        "F ** 0.5",
        "not sqrt(F) > 1",
        "F < 0 or sqrt(F) > 1",
        "F or NP",
        "(F > 0) * NP",
        "round(F) + floor(F) + ceil(F) + abs(-F)",
        "asin(F) + acos(F) + atan(F) + sin(NP) + cos(NP) + tan(NP) + rad(NP) + deg(F)",
        "0.1 + 0.2 + NP <= NP + 0.3 <= NP + 0.1 + 0.2",
        "min([F, NP, 1]) + max(F, NP, 20)",
        "NP in [12, 30] and enclosure not in ['open']",
        "enclosure if F > 0 else 'none'",
        "enclosure != 'open' if sqrt(F) > 1 else NP == 17",
        "cell('mesh_alignment', enclosure, 'a') * interpolate('undercut_j', 'teeth', NP, 'J')",
        "below([10, 15, 20], NP)",
        "given(F) and not given(NG)",
        "tR if F > 1 else 0",
        "band('iso_tolerance_rounding', 'to', NP * F * 0.4 + sqrt(F), 'step')",
        "band('iso_module_bands', 'to', NP * F * 2, 'from')",
        "inverse_involute(inv(NP * F)) + inverse_involute(NP * F)",
        "tangent_angle(F - 0.87, 3 / NP - pi / 3, NP) + tangent_angle(-NP * F, -0.9, 12)",
        "round_to(3.35 * F + NP / 20, 0.1)",
    ],
)
def test_examples(text):
    assert_agree(text)


def test_random_expressions():
    pick = random.Random(6)

    def number(depth):
        if not depth:
            return pick.choice(["F", "NP", "2", "0", "cell('mesh_alignment', enclosure, 'b')"])
        one, other = number(depth - 1), number(depth - 1)
        forms = [f"({one} {pick.choice('+-*/')} {other})", f"sqrt({one})", f"min({one}, {other})"]
        return pick.choice([*forms, f"({one} if {condition(depth - 1)} else {other})"])

    def condition(depth):
        test = f"{number(depth)} {pick.choice(['<', '<=', '>', '>=', '==', '!='])} {number(0)}"
        return f"({test} {pick.choice(['and', 'or', 'and not'])} {condition(depth - 1)})" if depth else test

    for _ in range(100):
        assert_agree(number(3))


def test_a_plain_function_gets_whole_counts_and_may_read_the_scope():
    assert_agree(
        "bits(NP) + wide(2)", Function("bits", int.bit_length), Function("wide", lambda s, k: k * s["F"], True)
    )


def test_a_plain_function_is_called_once_for_each_argument_that_takes_its_branch():
    calls, method = [], load_method()
    noted = Function("noted", lambda teeth: calls.append(teeth) or teeth)
    expression = Expression.parse("noted(NP) if NP > 12 else F", {"noted": noted})
    inputs = {"NP": np.array([[12.0, 17, 17, 30]]), "F": np.array([[1.0], [2]])}
    assert ArrayScope(method, inputs, inputs).evaluate(expression).tolist() == [[1, 17, 17, 30], [2, 17, 17, 30]]
    assert calls == [17, 30]
