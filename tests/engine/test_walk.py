import pytest

from pitchline import InputError
from pitchline.engine.walk import MAX_ATTEMPTS


def test_next_evaluates_a_step_and_back_forgets_it(rope_walk):
    walk = rope_walk(40)
    walk.next()
    walk.next()
    assert (walk.step.title, list(walk.values)) == ("Size", ["W", "d"])
    walk.back()
    assert (walk.step.title, list(walk.values)) == ("Load", ["W"])
    walk.run().back_to("1")
    assert (walk.step, walk.values, walk.checks) == (None, {}, [])


def test_a_failed_check_goes_back_and_keeps_the_attempts(rope_walk):
    walk = rope_walk(150).run()
    assert walk.passes
    assert (walk.values["d"].value, walk.values["d"].computed) == (8, 4)
    assert [(attempt.decisions, attempt.cause, attempt.change) for attempt in walk.attempts] == [
        ({"d": 4}, "Only 0.6667.", "Use 6 mm."),
        ({"d": 6}, "Only 1.333.", "Use 8 mm."),
    ]


def test_a_pin_is_never_changed_but_the_remedy_is_worked_out(rope_walk):
    walk = rope_walk(150, d=4).run()
    assert not walk.passes
    assert walk.attempts == []
    check = walk.method.step("3").checks[0]
    [(outcome, proposal)] = walk.remedies(check)
    assert (outcome.value, outcome.mends, outcome.pinned) == (8, True, True)
    assert outcome.lowest_safety == pytest.approx(400 / 150)
    assert not walk.retry(check, proposal)


@pytest.mark.parametrize(("to", "attempts"), [("d + 1", MAX_ATTEMPTS), ("10 - d", 2)])
def test_retries_end(rope_walk, to, attempts):
    endless = {
        "rules/rope/size.toml": f"""
            extends = "rope/size"
            remedy = [{{ id = "thicker", change = "d", to = "{to}", advice = "Again." }}]""",
        "rules/rope/safety.toml": 'extends = "rope/safety"\nvalue = [{ symbol = "n", formula = "1" }]',
    }
    walk = rope_walk(1, endless).run()
    assert (walk.passes, len(walk.attempts)) == (False, attempts)


def test_the_record_of_a_value_says_where_it_came_from(rope_walk):
    entry = rope_walk(40).run().values["n"]
    assert (entry.origin, entry.formula, entry.inputs) == ("formula", "100 / W", {"d": 4, "W": 40})
    assert [(cell.table, cell.row, cell.column, cell.value) for cell in entry.cells] == [("ropes", 0, 1, 100)]


def test_a_step_without_an_answer_names_its_inputs_and_leaves_the_walk_usable(rope_walk):
    walk = rope_walk(40, d=5)
    with pytest.raises(InputError, match=r"step 3 cannot work out n .* no row for 5.* d = 5 mm"):
        walk.run()
    assert walk.step.number == "2"
