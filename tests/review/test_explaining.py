import pytest

from pitchline import InputError
from pitchline.review import explain


def nodes(node):
    yield node
    for child in node.inputs:
        yield from nodes(child)


def test_the_tree_reaches_inputs_and_cells(record):
    (root,) = explain(record, "Pdes").roots
    assert (root.equation, root.numbers, root.text) == ("P × Ko", "3 × 1.75", "5.25 hp")
    power, overload = root.inputs
    assert power.field == "duty.power"
    assert [cell.text for cell in overload.cells] == ["1.75"]
    assert {node.symbol for node in nodes(root) if not node.inputs} == {"P", "driver", "driven"}


def test_a_pin_is_a_leaf_with_its_computed_value(record):
    (pin,) = explain(record, "JP").roots
    assert (pin.pinned, pin.inputs, pin.reason) == (True, (), "read from the chart")
    assert float(pin.computed) == pytest.approx(record.values["JP"].computed, rel=1e-3)


def test_a_tree_explains_each_of_its_values_exactly_once(example_records):
    for record in example_records:
        for symbol in list(record.values)[::-7]:
            tree = list(nodes(explain(record, symbol).roots[0]))
            explained = [node.symbol for node in tree if not node.repeated]
            assert sorted(explained) == sorted({node.symbol for node in tree})


def test_depth_marks_where_the_tree_was_cut(record):
    (root,) = explain(record, "Pdes", depth=1).roots
    assert [(node.symbol, node.cut_off, node.inputs) for node in root.inputs] == [("P", False, ()), ("Ko", True, ())]


@pytest.mark.parametrize(
    ("typed", "symbols"), [("k_v", ["Kv"]), ("J", ["JP", "JG"]), ("SF", ["SF"]), ("nG", ["nG"]), ("yn", ["YNP", "YNG"])]
)
def test_symbols_as_users_type_them(record, typed, symbols):
    assert [root.symbol for root in explain(record, typed).roots] == symbols


@pytest.mark.parametrize(("typed", "message"), [("Kvv", "Did you mean Kv"), ("ng", "ambiguous")])
def test_a_near_miss_is_only_suggested(record, typed, message):
    with pytest.raises(InputError, match=message):
        explain(record, typed)


def test_an_edited_record_says_so_and_cannot_loop(record, edit):
    explanation = explain(edit(record, ("values", "Ko", "inputs", "Pdes", 1.0)), "Pdes")
    assert "edited" in explanation.notes[0]
    assert [node.repeated for node in nodes(explanation.roots[0]) if node.symbol == "Pdes"] == [False, True]
