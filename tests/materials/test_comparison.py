"""Published figures are from Delibaş, Uzay and Geren, doi:10.26701/ems.352444."""

import io
import math
from xml.etree import ElementTree

import pytest
from openpyxl import Workbook

from pitchline import InputError, design
from pitchline.materials import compare_materials, write_comparison
from pitchline.materials.chart import chart_svg

TABLE_1 = [0.105, 0.0958, 0.0901, 0.0811, 0.0808, 0.0738, 0.0711, 0.0656, 0.0649, 0.0572, 0.0551, 0.0547]
HEADER = "name,density,fatigue strength"


def by_name(comparison):
    return {pair.name: pair for pair in (*comparison.ranked, *comparison.removed)}


def test_the_papers_twelve_keep_its_order_among_the_steels_of_the_tables(unscreened):
    assert [pair.index for pair in unscreened.ranked if pair.source == "paper"] == pytest.approx(TABLE_1)
    indexes = [round(pair.index, 9) for pair in unscreened.ranked]
    assert indexes == sorted(indexes, reverse=True)
    assert [pair.rank for pair in unscreened.ranked] == list(range(1, len(indexes) + 1))
    assert {"SAE 1020 hot-rolled", "SAE 8620 DOQT 300"} <= by_name(unscreened).keys()


def test_every_pair_is_stressed_to_the_allowable_and_weighs_as_two_discs(unscreened):
    for pair in unscreened.ranked:
        speed = math.pi * pair.m * 20 * 1200 / 60000
        assert (6.1 + speed) / 6.1 * 10000 / speed / (pair.F * pair.m * 0.322) == pytest.approx(pair.S / 5.28)
        assert pair.mass == pytest.approx(math.pi / 4 * pair.m**2 * (20**2 + 60**2) * pair.F * pair.rho / 1e9)
        assert pair.saving == pytest.approx(1 - pair.mass / unscreened.baseline.mass)


def test_with_one_safety_factor_titanium_wins_and_albemet_loses_to_steel(unscreened):
    assert unscreened.lightest.name == "Ti-15V-3Cr-3Sn-3Al"
    assert unscreened.baseline.name == "AISI 4140 tempered 205 °C"
    assert by_name(unscreened)["AlBeMet 162"].saving < 0


def test_hazards_and_the_basis_of_each_strength(unscreened):
    assert [pair.hazard for pair in unscreened.ranked[:4]] == ["galls", "galls", "toxic dust", ""]
    assert {pair.S_basis for pair in unscreened.ranked if pair.source == "paper"} == {"worked back"}
    steel = by_name(unscreened)["SAE 4140 OQT 1000"]  # 1160 MPa in Mott's Appendix 3
    assert (steel.S_basis, steel.S, *steel.S_range) == ("estimated", *map(pytest.approx, (498.8, 464, 580)))
    assert "0.43 of the tensile strength" in steel.S_note


def test_limits_say_what_removed_each_candidate(reducer):
    comparison = compare_materials(reducer(max_density="4.6 g/cm³", exclude="beryllium", max_mass=8))
    assert [pair.name for pair in comparison.ranked] == ["Ti-5Al-2.5Sn-0.5Fe"]
    pairs = by_name(comparison)
    assert pairs["Ti-15V-3Cr-3Sn-3Al"].removed_by == {"max_density": "4750 kg/m³ is above max_density 4600 kg/m³"}
    assert pairs["AlBeMet 162"].removed_by.keys() == {"exclude", "max_mass"}
    assert any("baseline does not itself pass" in note for note in comparison.notes)


def test_an_unknown_or_assumed_property_does_not_meet_a_limit(reducer):
    own = [{"name": "Sample", "density": 3000, "fatigue_strength": 300}]
    removed_by = by_name(compare_materials(reducer(candidates=own, min_modulus=1, min_hardness=1)))["Sample"].removed_by
    assert ["is not known" in cause for cause in removed_by.values()] == [True, True]


def test_a_mott_problem_lends_its_duty_and_units(chipper):
    chipper |= {"choices": {"NP": 18, "Pd": 12, "SF": 1.2}, "materials": {"min_yield_strength": "200 ksi"}}
    chipper["materials"]["safety_factor"] = 3
    comparison = compare_materials(chipper, baseline="sae 4340 oqt 700")
    assert (comparison.units, comparison.baseline.name) == ("us", "SAE 4340 OQT 700")
    assert comparison.baseline.problem["choices"] == {"NP": 18, "SF": 3, "material": "SAE 4340 OQT 700"}
    assert any("driver, driven, life, Pd, SF" in note for note in comparison.notes)
    # Yield strengths of 1480 and 1290 MPa lie either side of 200 ksi.
    assert [by_name(comparison)[f"AISI 4140 tempered {heat} °C"].rank for heat in (205, 315)] == [1, None]


@pytest.mark.parametrize("teeth", [{"z": [24, 96]}, {"z_1": 24, "z_2": 96}])
def test_an_iso_problem_lends_its_teeth(teeth):
    duty = {"power": "10 kW", "input_speed": "1500 rpm"}
    comparison = compare_materials({"method": "iso6336", "duty": duty, "choices": teeth | {"mn": 10, "beta": 30}})
    assert (comparison.lightest.NP, comparison.lightest.NG) == (24, 96)
    assert any("Not used from the problem: mn, beta." in note for note in comparison.notes)


def test_the_problems_own_material_is_a_candidate_and_the_baseline(reducer):
    problem = reducer()
    problem["choices"] |= {"S": 186.5, "rho": 2070, "SF": 3.356}
    baseline = compare_materials(problem).baseline
    assert (baseline.source, baseline.m) == ("user", 3.75)
    assert baseline.mass == pytest.approx(5.12, abs=0.01)  # Table 4, row 3


def test_a_sheet_with_units_in_its_headings(reducer, tmp_path):
    book, content = Workbook(), io.BytesIO()
    book.active.append(["Material", "Density (lb/in³)", "Endurance limit [ksi]", "UTS (MPa)", "Price"])
    book.active.append(["<b>Ti-6Al-4V</b>", 0.16, 74, None, 40])
    book.active.append(["Steel bar", 0.283, None, 800, 2])
    book.active.append(["AlBeMet 162", 0.075, 30, None, 900])
    book.save(content)
    comparison = compare_materials(reducer(), candidates=content.getvalue())
    titanium, steel, albemet = (by_name(comparison)[name] for name in ("<b>Ti-6Al-4V</b>", "Steel bar", "AlBeMet 162"))
    assert (titanium.rho, titanium.S) == pytest.approx((4428.8, 510.2), rel=1e-4)
    assert (titanium.S_basis, titanium.hazard, albemet.hazard) == ("given", "galls", "toxic dust")
    assert (steel.S_basis, steel.S) == ("estimated", pytest.approx(344))
    assert any("assumes that of steel" in warning for warning in titanium.warnings)
    assert all(any(words in note for note in comparison.notes) for words in ('"Price"', "AlBeMet 162 replaces"))
    for pair in (titanium, steel, comparison.baseline):
        assert design(pair.problem).results()["mass"] == pair.mass
    html = write_comparison(comparison, tmp_path / "report.html").path.read_text(encoding="utf-8")
    assert "&lt;b&gt;Ti-6Al-4V" in html
    assert "<b>Ti" not in html


@pytest.mark.parametrize(
    ("sheet", "words"),
    [
        (f"{HEADER}\nA,2700,100\nB,heavy,100", 'line 3, column "density"'),
        (f"{HEADER}\nA,2.7,100", 'line 2, "A", density: no gear material'),
        (f"{HEADER}\nA,2700,-100", 'line 2, "A", fatigue strength: must be greater than zero'),
        (f"{HEADER}\nA,2700,", 'line 2: this candidate has no "fatigue strength"'),
        (f"{HEADER}\nA,2700,100\na,2700,100", "same name as line 2"),
        (f"{HEADER}\nA,2700,100,5", "line 2: this row has more cells"),
        ("name,density,tensile strength\nNylon,1140,80", "only where the family is steel"),
        ("name,weight,fatigue strength\nA,2700,100", 'no column is headed "density"'),
        (HEADER, "list 1 to 500 candidates"),
    ],
)
def test_a_bad_row_is_named(reducer, sheet, words):
    with pytest.raises(InputError, match=words):
        compare_materials(reducer(), candidates=sheet.encode())


@pytest.mark.parametrize(
    ("materials", "field"),
    [
        ({"max_densty": 5000}, "max_densty"),
        ({"max_density": "5 kW"}, "max_density"),
        ({"min_mass": 9, "max_mass": 2}, "min_mass"),
        ({"baseline": "cheese"}, "baseline"),
        ({"exclude": [3]}, "exclude"),
        ({"safety_factor": 0.5}, "safety_factor"),
        ({"candidates": 3}, "candidates"),
        ({"candidates": ["Ti beta"]}, "candidates[1]"),
    ],
)
def test_bad_settings_name_the_field(reducer, materials, field):
    with pytest.raises(InputError) as refusal:
        compare_materials(reducer(**materials))
    assert refusal.value.field == f"materials.{field}"


def test_a_dict_reads_a_file_only_from_a_folder_that_the_caller_gives(reducer, tmp_path, monkeypatch):
    (tmp_path / "own.csv").write_text(f"{HEADER}\nSample,2700,100")
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match="names a file"):
        compare_materials(reducer(candidates="own.csv"))
    assert "Sample" in by_name(compare_materials(reducer(candidates="own.csv"), folder=tmp_path))


def test_the_chart_names_the_papers_twelve_and_puts_the_baseline_on_its_line(unscreened):
    svg = ElementTree.fromstring(chart_svg(unscreened, link=lambda pair: f"#{pair.rank}"))
    labels = {text.text for text in svg.findall(".//{*}text")}
    assert {pair.name for pair in unscreened.ranked if pair.source == "paper"} <= labels
    assert len(svg.findall(".//{*}a")) == len(unscreened.ranked)
    dot = svg.find(f".//{{*}}a[@href='#{unscreened.baseline.rank}']//{{*}}circle")
    line = svg.find("{*}path[@stroke-width='1.8']").get("d")
    (x0, y0), (x1, y1) = (map(float, point.split(",")) for point in line[1:].split())
    assert y0 + (y1 - y0) * (float(dot.get("cx")) - x0) / (x1 - x0) == pytest.approx(float(dot.get("cy")), abs=0.3)


def test_a_stated_family_wins_over_the_name_unless_it_hides_a_hazard(reducer):
    sheet = f"{HEADER},family\n316Ti,8000,260,steel\nCuBe2,8250,290,copper\nTin bronze,8800,90,"
    pairs = by_name(compare_materials(reducer(), candidates=sheet.encode()))
    assert [pairs[name].family for name in ("316Ti", "CuBe2", "Tin bronze")] == ["steel", "beryllium", "other"]
