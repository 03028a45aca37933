"""A simple planetary set: an external mesh of sun and planet, and an internal one of planet and ring."""

from ...engine.composing import composed
from ...engine.method import Method
from ...engine.parts import Link, Part
from .ports import Plugged
from .posed import Posed


def planetary(posed: Posed) -> Method:
    """Both meshes are handed their speeds, power and cycles as seen from the carrier."""
    sun = Plugged("sun_mesh", posed.of_kind("spur", {}))
    ring = Plugged("ring_mesh", posed.of_kind("internal", {}))
    for mesh in (sun, ring):
        mesh.hand("power", "P_mesh")
        mesh.hand("life", "L")
    _link_sun_mesh(posed, sun)
    _link_ring_mesh(posed, ring, sun)
    own = [Link("D_ring", ring["diameter_2"]), Link("Do_ring", ring["tip_2"]), Link("D_planet", ring["diameter_1"])]
    own.append(Link("D_sun", _of_sun(sun["diameter_1"], sun["diameter_2"])))
    own.append(Link("Do_sun", _of_sun(sun["tip_1"], sun["tip_2"])))
    own.append(Link("Do_planet", _of_planet(sun["tip_1"], sun["tip_2"])))
    parts = (
        Part(sun.address, "Sun mesh", sun.method, tuple(sun.links), group="mesh"),
        Part(ring.address, "Ring mesh", ring.method, tuple(ring.links), group="mesh"),
    )
    return composed(posed.head, parts, tuple(own))


def _of_planet(pinions: str, gears: str) -> str:
    """The planet's value, of those of the sun mesh's pinion and gear. Which is the pinion depends on the teeth."""
    return f"{pinions} if planet_is_pinion else {gears}"


def _of_sun(pinions: str, gears: str) -> str:
    return _of_planet(gears, pinions)


def _hand_both(mesh: Plugged, port: str, suns: str, planets: str) -> None:
    mesh.hand(f"{port}_1", _of_planet(planets, suns))
    mesh.hand(f"{port}_2", _of_planet(suns, planets))


def _link_sun_mesh(posed: Posed, sun: Plugged) -> None:
    sun.hand("speed", _of_planet("n_planet_rel", "n_sun_rel"))
    _hand_both(sun, "teeth", "N_sun", "N_planet")
    _hand_both(sun, "cycles", "Nc_sun", "Nc_planet")
    _hand_both(sun, "reversal", "1", "K_planet")
    if posed.gives("x_sun", "x_planet"):
        shifts = [symbol if posed.gives(symbol) else "0" for symbol in ("x_sun", "x_planet")]
        _hand_both(sun, "shift", *shifts)
    if posed.gives("Do_sun") and posed.gives("Do_planet"):
        _hand_both(sun, "tip", "Do_sun", "Do_planet")


def _link_ring_mesh(posed: Posed, ring: Plugged, sun: Plugged) -> None:
    """The planet is as the sun's mesh, which loads it more, has made it."""
    ring.hand("speed", "n_planet_rel")
    ring.hand("teeth_1", "N_planet")
    ring.hand("teeth_2", "N_ring")
    ring.hand("cycles_1", "Nc_planet")
    ring.hand("cycles_2", "Nc_ring")
    ring.hand("reversal_1", "K_planet")
    ring.hand("size", sun["size"])
    ring.hand("center", sun["center"])
    ring.hand("tip_1", _of_planet(sun["tip_1"], sun["tip_2"]))
    ring.copy("mesh", sun)
    for symbol, pinions, gears in zip(ring.symbols("gear_1"), *map(sun.symbols, ("gear_1", "gear_2")), strict=True):
        ring.link(symbol, _of_planet(f"{sun.address}.{pinions}", f"{sun.address}.{gears}"), "copied")
    if posed.gives("x_ring"):
        ring.hand("shift_2", "x_ring")
    else:
        ring.hand("center_shift", ring["shift_for_center"], "copied")
    if posed.gives("Do_ring"):
        ring.hand("tip_2", "Do_ring")
