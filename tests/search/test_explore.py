import math
from itertools import permutations
from xml.etree import ElementTree

import pytest

from pitchline import InputError, design
from pitchline.designing import prepare
from pitchline.engine.givens import values_of
from pitchline.engine.scope import Scope
from pitchline.gears.functions.material_pairs import material_pairs
from pitchline.search import explore

STEP = 'number = "12a"\nafter = "12"\ntitle = "House rule"\nwhy = "A test."\nsource = "A test"\n'


def quick(problem, **options):
    return explore(problem, **{"max_teeth": 30} | options)


def column(front, symbol):
    assert front.designs
    return [row.values[symbol] for row in front.designs]


def points(front):
    return [tuple(round(row.values[symbol], 8) for symbol in ("C", "mass", "hardness")) for row in front.designs]


def test_the_objective_orders_one_and_the_same_front(chipper):
    fronts = {"C": quick(chipper), **{name: quick(chipper, minimize=name) for name in ("mass", "hardness")}}
    for symbol, front in fronts.items():
        assert column(front, symbol) == pytest.approx(sorted(column(front, symbol)))
        assert sorted(points(front)) == points(fronts["C"])
    assert not any(all(map(float.__le__, one, other)) for one, other in permutations(points(fronts["C"]), 2))


def test_blocks_change_nothing_and_progress_counts_them(chipper, overlay):
    whole, seen = quick(chipper), []
    rules = overlay(steps={"search": "at_once = 30_000"})
    assert quick(chipper, rules=rules, progress=lambda *call: seen.append(call)) == whole
    assert len(seen) > 4
    assert seen == sorted(seen)
    assert seen[-1] == (whole.candidates, whole.candidates)


def test_one_steel_for_each_strength_and_never_the_doubtful_one(chipper):
    job = prepare(chipper)
    tried = material_pairs(Scope(job.method, values_of(job.givens)))
    listed = {row[0]: row[-2] for row in job.method.library.table("steels").rows if "Q" in row[2]}
    through = [pins["materialP"] for pins in tried if pins["treatmentP"] == "through-hardened"]
    assert [listed[steel] for steel in through] == sorted({hb for hb in listed.values() if 180 <= hb <= 400})
    assert "SAE 1340 OQT 1000" not in through
    assert len(tried) == len(through) + 3


@pytest.mark.parametrize(
    ("choices", "kept"),
    [
        ({"m": "2 mm"}, {"m": 2, "Pd": 12.7}),
        ({"NP": 19, "phi": 20, "Av": 11}, {"NP": 19, "phi": 20, "Av": 11}),
        ({"NG": 68, "F": 1.05}, {"NG": 68, "F": 1.05}),
        ({"materialP": "4340 OQT 1000"}, {"materialP": "SAE 4340 OQT 1000"}),
        ({"materialP": "flame hardened"}, {"treatmentP": "flame or induction, 50 HRC"}),
        ({"HB": 300}, {"HBP": 300, "HBG": 300}),
        ({"HBG": 250}, {"HBG": 250}),
        ({"materialG": "cast iron"}, {"familyG": "cast iron", "familyP": "steel"}),
        ({"family": "tin bronze"}, {"familyP": "tin bronze"}),
        ({"grade": 3}, {"treatment": "carburized"}),
        ({"sat": 40000, "sac": 130000, "Pd": 12}, {"satP": 40000, "sacG": 130000}),
        ({"JP": 0.3, "SF": 1.4}, {"JP": 0.3, "SF": 1.4}),
        ({"C": 3}, {"C": 3}),
        ({"DP": 1.5}, {"DP": 1.5}),
        ({"Pd": 12, "NP": 18, "NG": 68, "F": 1, "phi": 20, "material": "4140 OQT 1000"}, {"NP": 18}),
    ],
)
def test_pins_are_kept(chipper, choices, kept, nearly):
    front = quick(chipper | {"choices": choices}, max_teeth=26)
    for symbol, value in kept.items():
        assert set(column(front, symbol)) == {value}
    for row in front.designs[0], front.designs[-1]:
        record = design(row.problem)
        assert record.verdict == "pass"
        assert record.results() == nearly(row.values)
        assert sorted(record.warnings) == sorted(row.warnings)


def test_limits_of_space_are_kept(chipper):
    chipper["duty"] |= {"max_center_distance": 3, "max_gear_diameter": "115 mm"}
    front = quick(chipper)
    assert max(column(front, "C")) <= 3
    assert max(column(front, "DoG")) <= 115 / 25.4


def test_hunting_and_an_exact_center_distance(chipper):
    chipper["duty"]["output_speed"] = [440, 480]
    front = quick(chipper, hunting=True, center_distance="76.2 mm")
    for row in front.designs:
        assert math.gcd(row.values["NP"], row.values["NG"]) == 1
        assert (row.values["NP"] + row.values["NG"]) / (2 * row.values["Pd"]) == 3
    assert front.designs


def test_a_margin_gives_the_front_of_a_higher_service_factor(chipper):
    chipper["choices"] = {"SF": 1.2}
    front = quick(chipper, margin="25 %")
    assert min(column(front, "SF_lowest")) >= 1.5
    assert set(column(front, "SF")) == {1.2}
    assert points(front) == points(quick(chipper | {"choices": {"SF": 1.5}}))


def test_the_users_own_design_is_marked(chipper, nearly):
    front = quick(chipper)
    assert (front.own.number, front.own.passes) == (0, True)
    assert front.own.values == nearly(design(chipper).results())
    assert "Yours" in front.plot_svg()

    picked = quick(front.pick(2).problem)
    assert picked.own is picked.designs[0]

    weak = quick(chipper | {"choices": {"Pd": 24, "NP": 18}})
    assert (weak.own.number, weak.own.passes) == (0, False)


def test_warnings_are_flagged_or_left_out(chipper):
    flagged = [row for row in quick(chipper).designs if row.values["phi"] == 25 and row.values["NP"] < 17]
    assert flagged
    assert all("only from 17 teeth" in row.warnings[0] for row in flagged)
    assert min(column(quick(chipper, without_warnings=True), "NP")) >= 17


def test_an_extrapolated_table_is_a_warning(chipper):
    chipper["choices"] = {"Pd": 1}
    assert all("extrapolated" in " ".join(row.warnings) for row in quick(chipper).designs)
    assert "no warning" in quick(chipper, without_warnings=True).obstacle.limit


def test_a_finer_quality_is_searched_where_the_procedure_needs_one(chipper):
    chipper["choices"] = {"Pd": 16, "NP": 18, "phi": 20, "material": "SAE 6150 OQT 1000"}
    chipper["duty"]["power"] = 2.7
    own = design(chipper)
    assert (own.verdict, own.results()["Av"] < 10) == ("pass", True)
    assert column(quick(chipper), "Av") == [own.results()["Av"]]


def test_an_overlay_changes_the_search(chipper, examples):
    plain, house = quick(chipper), quick(chipper, rules=examples / "house_rules")
    assert set(column(house, "Ko")) == {design(chipper, rules=examples / "house_rules").results()["Ko"]} != {1.75}
    assert points(house) != points(plain)


def test_an_added_check_is_a_limit(chipper, overlay):
    rules = overlay(steps={"12a": STEP + '[[check]]\nholds = "Wn <= 120"\notherwise = "Too heavy."'})
    assert max(column(quick(chipper, rules=rules), "Wn")) <= 120 < max(column(quick(chipper), "Wn"))


def test_a_value_that_cannot_be_worked_out_is_never_feasible(chipper, overlay):
    rules = overlay(steps={"12a": STEP + '[[value]]\nsymbol = "spare"\nformula = "sqrt(NP - 25)"'})
    front = quick(chipper, rules=rules)
    limited = overlay(steps={"12a": STEP + '[[check]]\nholds = "NP >= 25"\notherwise = "Too few."'})
    assert points(front) == points(quick(chipper, rules=limited))
    assert min(column(front, "NP")) == 25


@pytest.mark.parametrize(
    ("duty", "options", "limit", "nearest"),
    [
        ({"max_center_distance": 1}, {}, "center distance fits", "exceeds max_center_distance"),
        ({"max_gear_diameter": 1}, {}, "gear fits", "exceeds max_gear_diameter"),
        ({"power": 1e6}, {}, "resists", "safety factor"),
        ({"output_speed": 100}, {}, "One stage", "Two stages"),
        ({"output_speed": 1}, {}, "One stage", "Two stages"),
        ({"output_speed": [462.71, 462.711]}, {}, "output speed", "outside the range"),
        ({"output_speed": [875, 875.1]}, {"hunting": True}, "common factor", ""),
        ({}, {"center_distance": 3.001}, "the one asked for", "nearest center distance is 3 in"),
        ({"max_center_distance": 3}, {"margin": 200}, "200 % above", "The largest margin is"),
    ],
)
def test_nothing_feasible_names_the_last_limit(chipper, duty, options, limit, nearest):
    chipper["duty"] |= duty
    front = quick(chipper, **options)
    assert not front.designs
    assert limit in front.obstacle.limit
    assert nearest in front.obstacle.nearest
    assert sum(count for _, count in front.obstacle.removed) == front.candidates


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        ({}, {"minimize": "cost"}, "minimize: must be one of"),
        ({}, {"center_distance": "3 kg"}, "center_distance: "),
        ({}, {"center_distance": -3}, "greater than zero"),
        ({}, {"margin": 1.2}, "margin: is in per cent"),
        ({}, {"margin": "-10 %"}, "margin: must be zero or more"),
        ({}, {"margin": "3 in"}, "margin: "),
        ({}, {"max_teeth": 3}, "max_teeth: must be from 12"),
        ({"choices": {"C": 3}}, {"center_distance": 4}, "pins C already"),
        ({"choices": {"NP": 68, "NG": 18}}, {}, "the pinion is the smaller gear"),
        ({"choices": {"family": "malleable iron"}}, {}, "no allowable stresses"),
        ({"choices": {"hardness": 300}}, {}, "pin HB or the material instead"),
        ({"method": "lewis"}, {}, "method: explore cannot search lewis"),
    ],
)
def test_refusals(chipper, change, options, message):
    with pytest.raises(InputError, match=message):
        quick(chipper | change, **options)


def test_too_large_a_space_is_refused(chipper):
    chipper["duty"]["output_speed"] = [200, 1700]
    with pytest.raises(InputError, match="the limit is 500,000,000"):
        explore(chipper, max_teeth=300)


def test_the_plot_links_each_point_and_keeps_text_as_text(chipper):
    front = quick(chipper | {"title": "<b>Drive</b>"})
    svg = ElementTree.fromstring(front.plot_svg(lambda row: f"/open?row={row.number}&x"))
    links = {link.get("href") for link in svg.iterfind(".//{*}a")}
    assert links == {f"/open?row={row.number}&x" for row in front.designs}
    assert svg.find("{*}title").text.startswith("<b>Drive</b>")
