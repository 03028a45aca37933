import random
from itertools import combinations
from xml.etree import ElementTree

import pytest

from pitchline.engine.record import ChartRecord, CurveRecord, PointRecord
from pitchline.report.charts import chart_svg
from pitchline.report.plot import Axis, Bar, Line, Marker, bars_svg, plot_svg


def find(svg, tag):
    return ElementTree.fromstring(svg).findall(f".//{{*}}{tag}")


def test_axes_hold_their_values_and_have_a_few_distinct_labels():
    rng = random.Random(3)
    for _ in range(500):
        log, scale = rng.random() < 0.5, 10 ** rng.uniform(-6, 9)
        values = [scale * 10 ** rng.uniform(0, rng.choice([0, 0.01, 1, 8])) for _ in range(3)]
        axis = Axis.covering("x", [value if log else value - scale for value in values], log=log)
        assert all(-1e-6 <= axis.fraction(value if log else value - scale) <= 1 + 1e-6 for value in values)
        labels = [label for _, label in axis.ticks() if label]
        assert 2 <= len(set(labels)) == len(labels) <= 12, axis


def test_ticks_are_round():
    assert [label for _, label in Axis.covering("", [0.03, 0.58]).ticks()] == [f"{n / 10:g}" for n in range(7)]
    assert [label for _, label in Axis.covering("", [12, 180], log=True).ticks() if label] == [
        "10",
        "20",
        "50",
        "100",
        "200",
    ]


def test_a_point_beyond_the_curves_is_on_the_chart():
    curve = CurveRecord(label="steel", points="100,2 1e6,1")
    point = PointRecord(label="here", x=3e11, y=0.2)
    svg = chart_svg(ChartRecord(title="Life", x_label="N", y_label="Y", log_x=True, curves=(curve,), points=(point,)))
    _, _, width, height = map(float, ElementTree.fromstring(svg).get("viewBox").split())
    (dot,) = find(svg, "circle")
    assert 0 < float(dot.get("cx")) < width
    assert 0 < float(dot.get("cy")) < height
    assert {"here", "steel"} <= {text.text for text in find(svg, "text")}


def test_crowded_labels_do_not_overlap_and_none_is_lost():
    rng = random.Random(4)
    markers = [Marker(rng.gauss(5, 0.4), rng.gauss(5, 0.4), f"Alloy {n}") for n in range(40)]
    svg = plot_svg("Crowd", Axis("x", 0, 10), Axis("y", 0, 10), markers=markers)
    boxes = [[float(box.get(key)) for key in ("x", "y", "width", "height")] for box in find(svg, "rect")]
    assert len(boxes) >= 10
    for (x, y, w, h), (x2, y2, w2, h2) in combinations(boxes, 2):
        assert min(x + w - x2, x2 + w2 - x, y + h - y2, y2 + h2 - y) < 0.2
    assert {marker.label for marker in markers} <= {title.text for title in find(svg, "title")}


def test_lines_that_end_together_are_told_apart_by_their_dashes():
    lines = [Line([(0, start), (1, 0)], f"from {start}") for start in (1, 2, 3)] + [Line([(1, 0), (2, 0)], "after")]
    svg = plot_svg("Fan", Axis("x", 0, 2), Axis("y", 0, 3), lines)
    assert len({path.get("stroke-dasharray") for path in find(svg, "path")} - {None}) == 3
    assert {line.label for line in lines} <= {text.text for text in find(svg, "text")}


def test_labels_and_links_stay_text():
    marker = Marker(1, 1, "<b>&", href='/x?a=1&b="2"')
    svg = plot_svg("<t>", Axis("<x>", 0, 2), Axis("<y>", 0, 2), markers=[marker])
    assert find(svg, "a")[0].get("href") == marker.href
    assert {"<b>&", "<x>", "<y>"} <= {text.text for text in find(svg, "text")}


def test_bars_are_in_proportion():
    svg = bars_svg("Mass", [Bar("a", 1), Bar("b", 3, strong=True), Bar("c", -2)], reference=(2.5, "limit"))
    ends = [path.get("d")[1:].split() for path in find(svg, "path") if path.get("stroke-width") == "11"]
    one, three, two = (float(end.split(",")[0]) - float(start.split(",")[0]) for start, end in ends)
    assert (three / one, two / one) == pytest.approx((3, 2), rel=0.01)
