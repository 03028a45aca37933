import pytest

from pitchline import design

# That of Shigley's case study, chapter 18.
DUTY = {"power": 20, "input_speed": 1750, "output_speed": [82, 88], "driver": "uniform", "driven": "uniform"}


@pytest.fixture
def train():
    """Designs a train in US units. A duty key that is None is left out."""

    def designed(duty=None, choices=None, **head):
        problem = {"kind": "train", "units": "us", "duty": DUTY | (duty or {}), "choices": choices or {}}
        return design(problem | head)

    return designed
