from pitchline import design
from pitchline.guide.changes import Move
from pitchline.guide.phrases import from_to, origin_note


def test_an_interpolated_value_names_both_of_its_rows(chipper):
    values = design(chipper | {"method": "shigley", "choices": {"NP": 18, "NG": 68}}).values
    assert (origin_note(values["YP"]), origin_note(values["YG"])) == ("(18: Y)", "(60: Y; 75: Y)")


def test_a_small_move_has_enough_figures_to_show(chipper):
    power = design(chipper).values["P"]
    assert from_to(Move("P", "Power", power, power.model_copy(update={"value": 3.0001}))) == "3 hp → 3.0001 hp"
    assert from_to(Move("P", "Power", power, None)) == "3 hp → none"
