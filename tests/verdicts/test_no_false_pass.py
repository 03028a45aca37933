"""Designs that look sound and are not, and what the shop must be told of those that are."""

import math

import pytest

from pitchline import InputError, design
from pitchline.gears.outline import Pair
from pitchline.report import render_html
from pitchline.search import explore

FAST = {"power": 100, "input_speed": 6000, "life": 5000}
WINCH = {"torque": 661.2, "input_speed": 1000, "life": 25, "driver": "moderate shock", "driven": "moderate shock"}
HOIST = {"power": 15, "input_speed": 60, "output_speed": 12, "driver": "motor", "driven": "heavy-duty hoist"}
KILN = {"power": 150, "input_speed": 40, "output_speed": 6, "driver": "motor", "driven": "processing mill", "life": 1e5}
both_books = pytest.mark.parametrize("method", ["mott", "shigley"])


def iso(duty=(), **choices):
    choices = {"z": [20, 60], "mn": 3, "b": 30, "grade": 6, "KA": 1, "cls": "case carburized"} | choices
    return design({"method": "iso6336", "duty": {"torque": 3, "input_speed": 100} | dict(duty), "choices": choices})


def unmet(record):
    return {check.id: check for check in record.checks if not check.passed and check.severity != "advice"}


def for_the_shop(record):
    return render_html(record).partition("<h2>Gear data</h2>")[2].partition("</section>")[0]


def test_an_undercut_that_leaves_too_little_contact_fails_until_the_teeth_are_shifted():
    record = iso(z=[10, 10], b=15)
    outlines = Pair.from_geometry(record.summary.geometry)
    assert record.values["eps_undercut"].value == pytest.approx(outlines.contact_ratio) == pytest.approx(0.82, abs=0.01)
    assert [check.id for check in record.failures] == ["undercut_contact_ratio"]
    assert iso(z=[10, 10], b=15, x=0.42).verdict == "pass"


@pytest.mark.parametrize("teeth", [(13, 13), (14, 26), (16, 100)])
def test_a_spur_record_has_the_contact_ratio_of_its_exported_outlines(teeth):
    choices = {"NP": teeth[0], "NG": teeth[1], "Pd": 8, "Ko": 1}
    record = design({"duty": {"power": 0.1, "input_speed": 100}, "choices": choices})
    drawn = Pair.from_geometry(record.summary.geometry).contact_ratio
    assert record.values["mf_undercut"].value == pytest.approx(drawn)
    assert drawn < record.values["mf"].value


@both_books
@pytest.mark.parametrize(("speed", "found"), [(2000, []), (3600, ["clear_of_resonance"]), (6000, ["out_of_resonance"])])
def test_resonance_is_warned_of_and_then_fails(method, speed, found):
    duty = FAST | {"input_speed": speed}
    record = design({"method": method, "units": "si", "duty": duty, "choices": {"Ko": 1, "NP": 45, "NG": 91, "m": 2.5}})
    assert [name for name in unmet(record) if "resonance" in name] == found
    assert (record.verdict == "fail") == (speed == 6000)


@pytest.mark.parametrize(("teeth", "module"), [((18, 54), 3), ((45, 91), 2.5), ((80, 161), 2)])
@pytest.mark.parametrize("units", ["us", "si"])
def test_the_resonance_speed_is_within_15_per_cent_of_iso_6336(teeth, module, units):
    rated = iso({"torque": 0.25 * 30 * teeth[0] * module / 2}, z=list(teeth), mn=module)  # 250 N/mm
    choices = {"Ko": 1, "NP": teeth[0], "NG": teeth[1], "m": module}
    record = design({"units": units, "duty": {"power": 1, "input_speed": 100}, "choices": choices})
    assert record.values["nE"].value == pytest.approx(rated.values["nE"].value, rel=0.155)


def test_a_search_offers_no_pair_in_resonance_and_marks_those_near_it():
    duty = FAST | {"input_speed": 10000, "output_speed": 3333}
    choices = {"Ko": 1, "phi": 25, "treatment": "carburized"}
    designs = explore({"units": "si", "duty": duty, "choices": choices}, minimize="mass", max_teeth=45).designs
    for one in designs:
        teeth, ratio = one.values["NP"], one.values["NG"] / one.values["NP"]
        share = 10000 / (2.2e7 * math.hypot(1, ratio) / (ratio * teeth * teeth * one.values["m"]))
        assert not 0.85 < share < 1.5
        assert share <= 0.7 or any("resonance" in warning for warning in one.warnings)
    assert any("resonance" in warning for warning in designs[0].warnings)


@both_books
def test_a_pinned_stress_gives_no_pass_beside_a_capacity_below_the_duty(chipper, method):
    chipper["duty"]["power"] = 6
    record = design(chipper | {"method": method, "choices": {"Pd": 12, "NP": 18, "F": 1, "HB": 340, "sc": "120 ksi"}})
    assert record.values["Pcap"].value < 6
    assert [check.id for check in record.failures] == ["capacity"]


@both_books
def test_the_shop_is_told_to_harden_the_roots_or_the_flanks_alone_get_22_ksi(method):
    gears = {"NP": 19, "NG": 51, "Pd": 10, "F": 1.6, "Av": 8, "treatment": "flame hardened"}
    hard = design({"method": method, "duty": WINCH, "choices": gears})
    soft = design({"method": method, "duty": WINCH, "choices": gears | {"pattern": "B"}})
    # Shigley's Table 14-3: 45 ksi for pattern A, and 22 ksi for pattern B.
    assert (hard.values["satP"].value, soft.values["satP"].value) == (45000, 22000)
    assert "flanks and roots" in for_the_shop(hard)
    assert "flanks only" in for_the_shop(soft)
    assert soft.verdict == "fail"
    assert "Harden the pinion's roots too." in [remedy.advice for remedy in soft.remedies]


def test_a_pattern_needs_flame_or_induction_hardening(chipper):
    with pytest.raises(InputError, match="is for flame or induction hardening"):
        design(chipper | {"choices": {"pattern": "flanks only"}})


def test_an_iso_rating_of_induction_hardened_teeth_asks_for_hard_roots():
    assert "does not hold for soft roots" in for_the_shop(iso(cls="induction hardened"))


def test_a_hardness_that_the_section_cannot_reach_is_warned_of_where_the_shop_reads(chipper):
    choices = {"m": 12, "NP": 18, "F": 144, "material": "4140 OQT 1000"}
    record = design({"units": "si", "duty": HOIST | {"life": 6300}, "choices": choices})
    # EN 10083 gives 42CrMo4 at most 900 MPa in a flat of 100 to 160 mm, which is 270 HB.
    assert (record.verdict, record.values["HB_sectionG"].value) == ("pass", 270)
    assert unmet(record)["sectionG"].message in record.warnings
    assert "reaches about 270 HB" in for_the_shop(record)
    assert "section_2" in unmet(iso(mn=12, b=144, cls="through hardened", HB=340))
    assert not unmet(design(chipper))


def test_a_large_wheel_is_through_hardened_first_and_warned_of_if_carburized():
    problem = {"units": "si", "duty": KILN | {"application": "cement kiln"}}
    record = design(problem)
    assert (record.verdict, record.values["treatmentG"].value) == ("pass", "through-hardened")
    assert "furnaceG" in unmet(design(problem | {"choices": {"treatment": "carburized"}}))


@both_books
@pytest.mark.parametrize("driver", ["heavy shock", "single-cylinder engine"])
def test_a_single_cylinder_engine_takes_isos_factor_and_is_never_milder_than_several_cylinders(chipper, method, driver):
    def overload(driver, driven):
        return design(chipper | {"method": method, "duty": chipper["duty"] | {"driver": driver, "driven": driven}})

    record = overload(driver, "moderate shock")
    assert record.values["Ko"].value == 2.0  # ISO 6336-1's guide value
    assert "no row" in record.values["Ko"].warnings[0]
    several = overload("multicylinder engine", "heavy shock").values["Ko"].value
    assert overload(driver, "heavy shock").values["Ko"].value >= several


@pytest.mark.parametrize(
    ("method", "duty", "choices", "check"),
    [
        ("mott", {"input_speed": 60000}, {"m": 50, "Av": 4}, "credible_speed"),
        ("shigley", {"input_speed": 1}, {"m": 100, "NG": 300}, "credible_size"),
        ("lewis", {"input_speed": 60000}, {"m": 50, "Kv": 1, "material": "SAE 4140 OQT 1000"}, "credible_speed"),
        ("mott", {}, {"sat": 40000, "sac": 120000}, "credible_strengthsP"),
        ("mott", {}, {"ZN": 95}, "credible_factorsP"),
        ("mott", {}, {"Cp": "191 √psi"}, "credible_elasticity"),
    ],
)
def test_an_absurd_result_is_no_pass(method, duty, choices, check):
    gears = {"NP": 20, "NG": 60} | ({} if method == "lewis" else {"Ko": 1})
    duty = {"power": 1, "input_speed": 1000} | duty
    record = design({"method": method, "units": "si", "duty": duty, "choices": gears | choices})
    assert check in [failure.id for failure in record.failures]


def test_an_absurd_iso_speed_is_no_pass():
    assert "credible_speed" in [check.id for check in iso({"input_speed": 1e6}).failures]


def test_tips_that_dig_into_the_mating_roots_are_no_pass(chipper):
    assert "tips_clear_fillets" in [check.id for check in iso(hfP=1.0).failures]
    assert "root_clearance" in [check.id for check in design(chipper | {"choices": {"dedendum": 0.05}}).failures]
