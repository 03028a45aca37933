"""A recorded chart, with the design's operating points."""

from ..engine.record import ChartRecord
from ..engine.values import format_number
from .plot import Axis, Line, Marker, plot_svg


def chart_svg(chart: ChartRecord, *, width: int = 480, height: int = 215) -> str:
    """The axes grow to hold a point that lies beyond the curves."""
    lines = [Line(curve.xy, curve.label) for curve in chart.curves]
    markers = [
        Marker(point.x, point.y, point.label or format_number(point.y, 3), strong=True) for point in chart.points
    ]
    everything = [*(point for line in lines for point in line.points), *((point.x, point.y) for point in chart.points)]
    x = Axis.covering(chart.x_label, (point[0] for point in everything), log=chart.log_x)
    y = Axis.covering(chart.y_label, (point[1] for point in everything), log=chart.log_y)
    return plot_svg(chart.title, x, y, lines, markers, width=width, height=height)
