import pytest

from pitchline import InputError, design
from pitchline.guide import Blocked, Failure, Finished, Opening, Session, Visit


def value(session, symbol):
    return session.forecast.values[symbol].value


@pytest.fixture
def narrow(chipper):
    """The chipper with a pinned face and steel that are too weak together."""
    chipper["choices"] = {"F": 0.7, "material": "SAE 4140 OQT 1000"}
    return chipper


def test_a_problem_is_asked_only_for_what_it_lacks(chipper):
    del chipper["duty"]["driven"]
    session = Session(chipper)
    assert (session.question.key, session.question.required) == ("driven", True)
    assert "wood chipper" in session.question.names
    with pytest.raises(InputError, match="This is needed"):
        session.accept()
    session.answer("Wood Chipper")
    assert session.question.entry.symbol == "Pd"


def test_the_power_question_takes_a_torque_and_back_takes_an_answer_out():
    session = Session()
    for answer in ("", "metric", "Winch", "1450", "20 N·m"):
        session.answer(answer)
    assert session.state.problem.duty == {"input_speed": 1450, "torque": "20 N·m"}
    assert session.question.key == "output_speed"
    session.back()
    assert (session.question.key, session.question.unit) == ("power", "kW")
    assert session.state.problem.duty == {"input_speed": 1450}


def test_a_torque_replaces_the_power(chipper):
    session = Session(chipper)
    session.give("torque", "216 lbf·in")
    assert value(session, "P") == pytest.approx(216 * 1750 / 63025, rel=1e-4)


def test_defaults_count_as_confirmed_only_if_the_user_saw_them(chipper, enter_until):
    session = Session(chipper)
    enter_until(session, "NP")
    session.accept_rest()
    values = design(session.problem()).values
    assert (values["phi"].origin, values["enclosure"].origin) == ("given", "default")


def test_going_back_pins_a_computed_value_and_shows_what_moved(chipper, enter_until):
    session = Session(chipper)
    enter_until(session)
    stress, j = value(session, "stP"), value(session, "JP")
    session.back("JP")
    assert isinstance(session.question, Visit)
    session.give("J_P", "0.325", "read from the chart")
    moved = {move.symbol: move for move in session.moved}
    assert moved["stP"].after.value == pytest.approx(stress * j / 0.325)
    assert not {"stG", "sc", "Wt"} & moved.keys()
    session.accept()
    assert isinstance(session.question, Finished)
    assert design(session.problem()).values["JP"].reason == "read from the chart"


def test_only_recommendations_that_moved_are_asked_again(chipper, enter_until):
    session = Session(chipper)
    enter_until(session, "enclosure")
    session.back("4")
    session.answer("10")
    assert (session.question.entry.symbol, session.question.entry.value) == ("F", pytest.approx(12 / 10))


def test_a_pin_in_the_file_is_kept_and_one_member_of_it_can_change(chipper, enter_until):
    chipper["choices"] = {"P_d": 10, "J": {"value": [0.32, 0.41], "reason": "chart"}}
    session = Session(chipper)
    assert session.question.entry.pinned
    session.accept()
    session.unpin("JP")
    enter_until(session)
    choices = session.problem().choices
    assert (choices["P_d"], choices["JG"], "JP" in choices) == (10, {"value": 0.41, "reason": "chart"}, False)


@pytest.mark.parametrize("text", ["wide", "-1", "3 hp", "1e999", "9" * 5000])
def test_a_bad_answer_changes_nothing(chipper, enter_until, text):
    session = Session(chipper)
    enter_until(session, "F")
    state = session.state
    with pytest.raises(InputError):
        session.answer(text)
    assert session.state is state


def test_a_step_that_cannot_be_worked_out_waits_for_a_change(chipper, enter_until):
    session = Session(chipper)
    enter_until(session, "familyP")
    session.answer("malleable iron")
    assert "no allowable stresses" in str(enter_until(session, Blocked).error)
    with pytest.raises(InputError):
        session.accept_rest()
    session.unpin("familyP")
    enter_until(session)
    assert session.forecast.passes


def test_each_remedy_gives_the_safety_factor_that_it_promises(narrow, enter_until):
    session = Session(narrow)
    failure = enter_until(session, Failure)
    while not any(check.fails_design for check in failure.checks):
        session.take(None)
        failure = enter_until(session, Failure)
    assert not failure.recommended.repins
    assert ("F",) in {offer.repins for offer in failure.offers}
    for offer in failure.offers:
        session.take(offer)
        assert value(session, "SF_lowest") == pytest.approx(offer.lowest_safety)
        session.undo()


def test_declined_remedies_stay_declined_in_the_problem_file(chipper, enter_until):
    chipper["choices"] = {"Pd": 16}
    assert design(chipper).verdict == "pass"
    session = Session(chipper)
    enter_until(session, Failure)
    while not isinstance(session.question, Finished):
        session.take(None) if isinstance(session.question, Failure) else session.accept()
    record = design(session.problem())
    assert (record.verdict, record.values["F"].value) == ("fail", 12 / 16)


def test_a_remedy_that_no_longer_suits_is_dropped(chipper, enter_until):
    chipper["choices"] = {"Pd": 16}
    session = Session(chipper)
    enter_until(session)
    assert value(session, "treatmentP") != "through-hardened"
    session.give("family", "ductile iron")
    assert value(session, "treatmentP") == "as specified"


def test_unpinning_a_required_input_asks_for_it(chipper):
    session = Session(chipper)
    session.unpin("power")
    assert isinstance(session.question, Opening)
    session.answer("2 hp")
    assert value(session, "P") == 2


def test_a_remedy_stands_while_it_is_needed(chipper, enter_until):
    chipper["choices"] = {"Pd": 16}
    session = Session(chipper)
    enter_until(session)
    hardened = value(session, "treatmentP")
    session.give("JP", "0.325")
    assert value(session, "treatmentP") == hardened != "through-hardened"
    session.give("power", "1.5 hp")
    assert (value(session, "treatmentP"), value(session, "F")) == ("through-hardened", 12 / 16)


def test_a_rating_needs_no_output_speed_and_a_remedy_may_change_the_duty(enter_until):
    duty = {"power": "50 kW", "input_speed": 1450, "driver": "uniform", "driven": "uniform"}
    session = Session({"method": "iso6336", "duty": duty, "choices": {"mn": 2, "b": 30, "cls": "Eh"}})
    assert session.question.key == "output_speed"
    session.give("z", "21, 64")
    failure = enter_until(session, Failure)
    assert failure.recommended is None
    session.take(next(offer for offer in failure.offers if offer.repins == ("P",)))
    enter_until(session)
    record = design(session.problem())
    assert (record.verdict, record.values["z_2"].value, record.values["P"].field) == ("pass", 64, "duty.power")


def test_rest_skips_the_optional_questions_and_asks_for_what_is_still_needed():
    session = Session()
    for answer in ("lewis", "si", "", "1200", "10 kW", "400"):
        session.answer(answer)
    session.give("S", "600")
    assert not session.question.required
    session.accept_rest()
    assert (session.question.key, session.question.required) == ("rho", True)
    session.answer("7.8 g/cm3")
    assert isinstance(session.question, Finished)
