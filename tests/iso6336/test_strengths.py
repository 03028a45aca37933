"""Materials, and the Z and Y branches that no published example takes, against calculations written out here."""

import math

import pytest
from pytest import approx


@pytest.mark.parametrize(
    ("material", "sHlim", "sFlim"),
    [
        ({"cls": "St", "HB": 150}, 340, 137.25),
        ({"cls": "St", "HB": 150, "quality": "ME"}, 478, 204.9),
        ({"cls": "cast steel", "HB": 200}, 328.2, 124.6),
        ({"cls": "malleable iron", "HB": 200}, 417.2, 146),
        ({"cls": "nodular iron", "HB": 200, "quality": "best"}, 550, 210),
        ({"cls": "grey iron", "HB": 200}, 338.6, 59.2),
        ({"cls": "V", "HV": 200}, 545, 211),
        ({"cls": "through hardened", "HB": 285}, 766.9, 314.5),
        ({"cls": "through hardened"}, 635.6, 272),
        ({"cls": "V_cast", "HV": 200}, 466.2, 161.8),
        ({"cls": "V_cast_alloy", "HV": 300, "quality": "ME"}, 761, 292.8),
        ({"cls": "case carburised"}, 1500, 425),
        ({"cls": "Eh", "core": "25 HRC, high hardenability"}, 1500, 461),
        ({"cls": "Eh", "quality": "ML"}, 1300, 312),
        ({"cls": "induction hardened", "HV": 550}, 1179.55, 365.9),
        ({"cls": "IF", "HV": 600}, 1206.6, 369),
        ({"cls": "NT", "quality": "ME"}, 1450, 468),
        ({"cls": "nitrided"}, 998, 363),
        ({"cls": "nitrocarburized", "HV": 400}, 891.8, 355.2),
        ({"cls": "nitrocarburized", "HV": 500}, 950, 388),
    ],
)
def test_endurance_limits(spur, material, sHlim, sFlim):
    rating = spur(**material)
    assert (rating["sHlim_1"], rating["sFlim_2"]) == approx((sHlim, sFlim))


@pytest.mark.parametrize("cls", ["St", "V", "Eh", "NT"])
@pytest.mark.parametrize("hardness", [{"HB": 0, "HV": 0, "yield_strength": 0}, {"HB": 999}, {"HV": 20}])
def test_pinned_limits_need_no_sensible_hardness(spur, cls, hardness):
    limits = {"cls": cls, "sHlim": 700, "sFlim": 300}
    rating, plain = spur(**limits, **hardness), spur(**limits)
    assert (rating["SH_2"], rating["SF_2"]) == (plain["SH_2"], plain["SF_2"])


def test_partial_overlap(spur):
    rating = spur(beta=15, b=0.5 * math.pi * 4 / math.sin(math.radians(15)))
    contact = rating["eps_a"]
    assert rating["Zeps"] == approx(math.sqrt((4 - contact) / 6 + 0.5 / contact))
    assert rating["ZBD_1"] == approx((rating["M_1"] + math.sqrt(1.2)) / 2)
    assert rating["ZBD_2"] == approx((1 + math.sqrt(1.2)) / 2)
    assert rating["feps"] == approx(math.sqrt(0.5 + 0.5 / rating["eps_an"]))
    assert rating["Ybeta"] == approx(0.9375 / 0.901221, rel=1e-6)
    assert rating.unconfirmed == {"e"}


def test_work_hardening_by_a_hard_pinion(spur):
    rating = spur(cls=["Eh", "V_alloy"], HB=[0, 300], Rz_flank=[2, 4], nu40=100)
    roughness = 2 * (10 / 12.826) ** 0.33 * 0.5**0.66 / (100 * 5.236 / 1500) ** 0.33
    assert roughness < 3
    assert (rating["ZW_1"], rating["ZW_2"]) == approx((1, 1.1))
    assert "ZW_2" in rating.unconfirmed
    assert spur(cls=["Eh", "V_alloy"], HB=[0, 300], Rz_flank=4, nu40=100)["RzH"] == approx(5.214, abs=1e-3)
    assert spur(cls=["Eh", "V_alloy"], HB=[0, 300], Rz_flank=20)["ZW_2"] == 1


@pytest.mark.parametrize(("pinion", "ZW"), [(220, 1), (300, 1 + 2 * 0.00518), (360, 1 + 2 * 0.00698)])
def test_work_hardening_between_through_hardened_gears(spur, pinion, ZW):
    assert spur(cls="V_alloy", HV=[pinion, 200])["ZW_2"] == approx(ZW)


@pytest.mark.parametrize(
    ("material", "cycles", "ZNT"),
    [
        ({"cls": "Eh"}, 1e4, 1.6),
        ({"cls": "Eh"}, math.sqrt(1e5 * 5e7), math.sqrt(1.6)),
        ({"cls": "Eh"}, 1e11, 0.85),
        ({"cls": "Eh", "ZNT_end": 1}, 1e9, 1),
        ({"cls": "Eh", "pitting_allowed": True}, math.sqrt(6e5 * 1e7), math.sqrt(1.6 * 1.3)),
        ({"cls": "Eh", "pitting_allowed": True}, 1e8, math.sqrt(1.3)),
        ({"cls": "NT", "pitting_allowed": True}, math.sqrt(1e5 * 2e6), math.sqrt(1.3)),
        ({"cls": "nitrocarburized"}, 1e5, 1.1),
        ({"cls": "GG"}, math.sqrt(2e6 * 1e10), math.sqrt(0.85)),
    ],
)
def test_flank_life_factor(spur, material, cycles, ZNT):
    assert spur({"life": cycles / 60000}, **material)["ZNT_1"] == approx(ZNT)


def test_film_factors_fade_towards_the_static_end(spur):
    halfway = spur({"life": math.sqrt(1e5 * 5e7) / 60000})
    assert halfway["ZR_1"] == approx(math.sqrt(spur()["ZR_1"]))
    assert spur({"life": "1e5 cycles"})["sHG_1"] == approx(1.6 * 1500)


@pytest.mark.parametrize(
    ("material", "YNT", "notch"),
    [
        ({"cls": "St", "yield_strength": 200}, 2.5, 2.395 / 1.93),
        ({"cls": "V_alloy", "yield_strength": 300}, 2.5, 2.23 / 1.82),
        ({"cls": "GTS"}, 2.5, 1.0375),
        ({"cls": "IF"}, 2.5, 1.22),
        ({"cls": "NT"}, 1.6, 1.1),
        ({"cls": "nitrocarburized"}, 1.1, 1.1),
        ({"cls": "GG"}, 1.6, 1),
    ],
)
def test_static_root_strength(spur, material, YNT, notch):
    rating = spur({"life": "500 cycles"}, YS=2.5, sFlim=200, **material)
    assert rating["sFG_1"] == approx(400 * YNT * notch)
    assert ("YNT_static_1" in rating.unconfirmed) == (material["cls"] != "V_alloy")


@pytest.mark.parametrize(
    ("material", "slip", "YR", "polished", "YX", "floor"),
    [
        ({"cls": "St", "yield_strength": 350}, 0.0639, 5.306 - 4.203 * 21**0.01, 1.07, 0.97, 0.85),
        ({"cls": "V_alloy", "yield_strength": 700}, 0.0129, 1.674 - 0.529 * 21**0.1, 1.12, 0.97, 0.85),
        ({"cls": "NV_nitr"}, 0.1005, 4.299 - 3.259 * 21**0.005, 1.025, 0.95, 0.8),
        ({"cls": "GG", "tensile_strength": 300}, 0.3095, 4.299 - 3.259 * 21**0.005, 1.025, 0.925, 0.7),
    ],
)
def test_root_factors_by_material(spur, material, slip, YR, polished, YX, floor):
    usual, extreme = spur(mn=10, **material), spur(mn=40, Rz_root=0.5, **material)
    assert (usual["rho_slip_1"], usual["YR_1"], usual["YX_1"]) == approx((slip, YR, YX))
    assert (extreme["YR_1"], extreme["YX_1"]) == (polished, floor)


def test_a_thin_rim_raises_the_root_stress(spur):
    rating = spur(bore=[0, 290 - 2 * 9])  # a rim of one tooth depth
    assert (rating["YB_1"], rating["YB_2"]) == approx((1, 1.2918), abs=1e-4)
    assert rating.unconfirmed == {"YB_2"}


def test_deep_teeth(spur):
    rating = spur(z=[50, 150], haP=1.3, hfP=1.55, rhofP=0.3, grade=4, relief_matches_load=True, Ca=20)
    assert rating["eps_an"] == approx(2.3227, abs=1e-4)  # in modules: (11.8238 + 29.2351 − 34.2020) / (π cos 20°)
    assert rating["YDT"] == approx(2.366 - 0.666 * rating["eps_an"])
    assert rating["feps"] == 0.7
    assert "single_pair_contact" in rating.failed


def test_protuberance_thins_the_root(spur):
    rating = spur(spr=0.1)
    assert rating["E_aux_1"] == approx(0.06436 + 0.1 / (4 * 0.93969), abs=1e-5)
    assert rating["sFn_1"] < spur()["sFn_1"]
    assert "E_aux_1" in rating.unconfirmed


def test_an_idler_has_70_per_cent_of_the_root_strength(spur):
    assert spur(reversed_load=True)["SF_1"] == approx(0.7 * spur()["SF_1"])


def test_ra_stands_for_a_sixth_of_rz(spur):
    assert spur(Ra=0.8)["SH_1"] == approx(spur(Rz_flank=4.8)["SH_1"])


def test_a_core_hardness_on_both_scales_is_not_taken_for_the_flanks(spur):
    rating = spur(cls=["Eh", "IF"], HB=300, HV=315.6)
    assert (rating["sHlim_1"], rating["sHlim_2"]) == approx((1500, 0.541 * 500 + 882))
    assert {"surface_hardness_1", "surface_hardness_2"} <= rating.failed.keys()
    assert spur(cls="IF", HB=523, HV=550)["sHlim_1"] == approx(0.541 * 550 + 882)


@pytest.mark.parametrize("hardness", [199.9, 360.3])
def test_a_converted_hardness_may_miss_its_range_by_a_rounding(spur, hardness):
    assert spur(cls="V_alloy", HV=hardness)["sHlim_1"] == approx(1.313 * hardness + 373)


def test_the_root_limit_of_induction_hardened_steel_levels_off_right_above_570_hv(spur):
    assert spur(cls="IF", HV=570)["sFlim_1"] == approx(0.138 * 570 + 290)
    assert spur(cls="IF", HV=570.2)["sFlim_1"] == 369
