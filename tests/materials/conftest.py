import pytest

from pitchline.materials import compare_materials


def _reducer(**materials):
    duty = {"power": 10, "input_speed": 1200, "output_speed": 400}
    return {"method": "lewis", "duty": duty, "choices": {"NP": 20}, "materials": materials}


@pytest.fixture
def reducer():
    """Makes the problem of Delibaş, Uzay and Geren's Table 3, with this [materials] table."""
    return _reducer


@pytest.fixture(scope="session")
def unscreened():
    return compare_materials(_reducer())
