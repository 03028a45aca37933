"""The properties that a candidate may state and a limit may name."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Property:
    symbol: str  # in the Lewis method; empty if the property serves for screening only
    quantity: str
    aliases: tuple[str, ...] = ()


OF_MATERIAL = {
    "density": Property("rho", "density", ("rho", "ρ")),
    "fatigue_strength": Property("S", "stress", ("S", "Se", "fatigue", "fatigue limit", "endurance limit")),
    "tensile_strength": Property("Su", "stress", ("Su", "Sut", "UTS", "tensile", "ultimate tensile strength")),
    "yield_strength": Property("", "stress", ("Sy", "yield")),
    "modulus": Property("E", "stress", ("E", "Young's modulus", "modulus of elasticity", "elastic modulus")),
    "poisson": Property("nu", "", ("nu", "ν", "Poisson's ratio", "Poisson ratio")),
    "hardness": Property("", "HB", ("HB", "Brinell")),
}
OF_PAIR = {
    "index": Property("index", ""),
    "module": Property("m", "mm"),
    "face_width": Property("F", "length"),
    "center_distance": Property("C", "length"),
    "mass": Property("mass", "mass"),
    "contact_stress": Property("sc", "stress"),
}
PROPERTIES = OF_MATERIAL | OF_PAIR
