"""Samples a step's charts from the rules themselves, so that the record can carry them."""

from collections.abc import Iterator

from ..inputs.units import unit_of
from .method import Chart, Curves
from .record import ChartRecord, CurveRecord, PointRecord
from .scope import Scope
from .values import NoValueError, Value


def chart_record(scope: Scope, chart: Chart) -> ChartRecord | None:
    """None if the chart does not apply to this design."""
    spec = chart.spec
    try:
        if chart.when and not chart.when(scope):
            return None
        xs = _samples(chart, chart.over(scope))
        curves = tuple(curve for curves in chart.curves for curve in _curves(scope, curves, xs))
        points = tuple(
            PointRecord(label=point.label(scope), x=point.x(scope), y=point.y(scope))
            for point in chart.points
            if point.when is None or point.when(scope)
        )
    except NoValueError:
        return None
    return ChartRecord(
        title=spec.title,
        x_label=_axis(spec.x_label, unit_of(spec.x_unit, scope.units)),
        y_label=_axis(spec.y_label, unit_of(spec.y_unit, scope.units)),
        log_x=spec.log_x,
        log_y=spec.log_y,
        curves=curves,
        points=points,
    )


def _axis(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def _samples(chart: Chart, over: list[float]) -> list[float]:
    """Even steps between the lowest and highest of `over`, and each of `over` itself, so that corners stay sharp."""
    low, high, steps = min(over), max(over), chart.spec.samples - 1
    if chart.spec.log_x:
        even = [low * (high / low) ** (step / steps) for step in range(1, steps)]
    else:
        even = [low + (high - low) * step / steps for step in range(1, steps)]
    return sorted({*even, *over})


def _curves(scope: Scope, curves: Curves, xs: list[float]) -> Iterator[CurveRecord]:
    spec = curves.spec
    # A curve shows the method's own value, even where the user pinned another.
    release = [curves.y.text] if curves.y.text in scope.method.rules else []
    families: list[dict[str, Value]] = [{spec.family: each} for each in curves.each(scope)] if curves.each else [{}]
    for family in families:
        base = scope.what_if({**family, spec.x: xs[0]}, release=release)
        unmoved = dict(base)
        points = []
        for x in xs:
            trial = Scope(scope.method, base.given, {**base.fixed, spec.x: x})
            trial.update(unmoved, **{spec.x: x})
            try:
                if curves.where is None or curves.where(trial):
                    points.append(f"{x:.4g},{curves.y(trial):.4g}")
            except NoValueError:
                continue
        if len(points) > 1:
            yield CurveRecord(label=curves.label(base), points=" ".join(points))
