"""Records made from a geometry alone, and exported files read back."""

import io

import ezdxf
import pytest
import shapely
from shapely import affinity

from pitchline.engine.problem import Problem
from pitchline.engine.record import FORMAT, Record, Summary


def _record_of(geometry, units="si", verdict="pass", title="Test pair"):
    record = Record(
        format=FORMAT,
        made_with="a test",
        title=title,
        verdict=verdict,
        method_title="Test method",
        units="us",
        problem=Problem(units=units),
        summary=Summary(headline="", lowest="SF", geometry=geometry),
        steps=(),
        values={},
        sources={},
    )
    return record.model_copy(update={"digest": record.content_digest()})


def _read_dxf(drawn, part):
    return ezdxf.read(io.StringIO(drawn.content(part, "dxf").decode("cp1252")))


def _polygons(document):
    """The outlines in mm, by the file's own statement of its unit."""
    size = {1: 25.4, 4: 1}[document.header["$INSUNITS"]]
    polylines = document.modelspace().query("LWPOLYLINE")
    assert all(polyline.closed for polyline in polylines)
    return [shapely.Polygon([(x * size, y * size) for x, y in polyline.get_points("xy")]) for polyline in polylines]


def _thicknesses(polygon, radius):
    """The arc of a circle about the origin that lies in each tooth."""
    circle = affinity.rotate(shapely.Point(0, 0).buffer(radius, quad_segs=2000).exterior, 1)
    return [arc.length for arc in shapely.line_merge(circle.intersection(polygon)).geoms]


@pytest.fixture
def record_of():
    return _record_of


@pytest.fixture
def read_dxf():
    return _read_dxf


@pytest.fixture
def polygons():
    return _polygons


@pytest.fixture
def thicknesses():
    return _thicknesses
