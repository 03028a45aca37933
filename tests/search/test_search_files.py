"""A search is what rules/METHOD/search.toml declares."""

import pytest

from pitchline import InputError
from pitchline.search import explore

STEP = 'number = "36a"\nafter = "36"\ntitle = "House rule"\nwhy = "A test."\nsource = "A test"\n'
REACH = (
    "[[value]]\nsymbol = \"F_least\"\nformula = \"least_that_gives('F', 'SF_lowest', 1, F / 9, 9 * F, SF_lowest)\"\n"
)


def quick(problem, rules, **options):
    return explore(problem | {"choices": {"material": "SAE 4140 OQT 1000"}}, rules=rules, max_teeth=19, **options)


def test_a_nearer_file_changes_adds_and_removes_single_keys(chipper, overlay):
    declared = """
        [axes.pressure_angle]
        values = "[20]"
        [axes.quality]
        name = "quality number"
        before = "face"
        symbols = ["Av"]
        values = "[7, 11]"
        [limits.stub]
        title = "The face is narrow"
        holds = "F <= 0.7 * DP"
        [objectives]
        hardness = false
        mass = false
        [objectives.finish]
        title = "Fineness"
        formula = "12 - Av"
        best = "roughest"
    """
    front = quick(chipper, overlay(steps={"search": declared}), minimize="finish")
    assert "1 pressure angle × 25 tooth sizes × 2 quality numbers × 9 face widths" in front.space
    assert [objective.key for objective in front.objectives] == ["center_distance", "finish"]
    assert front.designs[0].values["Av"] == 11
    assert all(row.values["phi"] == 20 and row.values["F"] <= 0.7 * row.values["DP"] for row in front.designs)
    assert "Fineness" in front.plot_svg()


@pytest.mark.parametrize(
    ("declared", "message"),
    [
        ('[axes.face]\nformula = "each * width"', "axes.face: .* has no symbol 'width'"),
        ('[axes.face]\nvalue = "[1]"', "axes.face: unknown key 'value'; did you mean values"),
        ('[axes.face]\nbefore = "modul"', "axes.face.before: .* did you mean module"),
        ('[columns.cost]\ntitle = "Cost"', "columns.cost: give a formula or a text"),
        ("[objectives]\nmass = false\nhardness = false", "objectives: give two or three"),
        ('front_only = ["99"]', "front_only: the method has no step or check '99'"),
    ],
)
def test_a_faulty_file_is_refused_by_name(chipper, overlay, declared, message):
    with pytest.raises(InputError, match=rf"overlay.rules.mott.search\.toml: {message}"):
        quick(chipper, overlay(steps={"search": declared}))


def test_a_kind_without_a_search_of_its_own_is_not_searched_as_a_spur_gear(chipper, tmp_path):
    (folder := tmp_path / "rules/mott/crowned").mkdir(parents=True)
    (folder / "kind.toml").write_text('title = "Crowned gears"', encoding="utf-8")
    with pytest.raises(InputError, match=r"kind: explore cannot search mott crowned, as no rules/mott/crowned/search"):
        quick(chipper | {"kind": "crowned"}, tmp_path)


def test_a_step_that_tries_other_designs_is_left_to_the_front(chipper, overlay):
    step = STEP + REACH + '[[check]]\ntitle = "Not too wide"\nholds = "F_least <= LIMIT"\notherwise = "Too wide."'
    with pytest.raises(InputError, match="under front_only"):
        quick(chipper, overlay(steps={"36a": step.replace("LIMIT", "1")}))

    front = quick(chipper, overlay(steps={"search": 'front_only = ["36a"]'}))
    assert front.designs
    assert all(row.values["F_least"] <= min(row.values["F"], 1) for row in front.designs)

    none = quick(chipper, overlay(steps={"36a": step.replace("LIMIT", "0.001")}))
    assert (none.designs, none.obstacle.limit) == ((), "Not too wide")
