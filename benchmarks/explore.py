"""The speed and memory of `explore`, with python-gearbox measured beside it.

The peer is no dependency of Pitchline. Put it in a folder outside the project, and name that folder:

    python -m pip install --no-deps --target ../gearbox-peer python-gearbox
    python benchmarks/explore.py ../gearbox-peer

One rating is one distinct geometry, with both bending stresses and the contact stress: by AGMA with J, and by ISO 6336
with the load factors, the root form and the permissible stresses too. The material is pinned, so the count is not
multiplied by materials. Pitchline's time is that of the whole `explore` call, with every check, the safety factors and
the front. Times are CPU seconds, and each is the best of three.
"""

import os
import subprocess
import sys
import tempfile
import time
from importlib import import_module
from pathlib import Path

import tomli_w

from pitchline import search
from pitchline.designing import prepare
from pitchline.engine.givens import values_of
from pitchline.search.declaration import search_of
from pitchline.search.space import space_of

REPEATS = 3
PEER_RATINGS = 3000
DUTY = {"input_speed": 1750, "driver": "electric motor", "driven": "wood chipper", "life": 3000}


def problem(output_speed, method="mott", kind="spur", **choices):
    power = "2.24 kW" if method == "iso6336" else "3 hp"  # the same, in the method's own units
    duty = DUTY | {"power": power, "output_speed": output_speed}
    return {"method": method, "kind": kind, "duty": duty, "choices": choices}


def seconds(work, *arguments):
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def peer_rate(standard):
    rater = import_module(f"gearbox.standards.{standard}")
    from gearbox.transmition.gears import Gear, Lubricant, Material, Tool, Transmition

    tool = Tool(ha_p=1, hf_p=1.25, rho_fp=0.38, x=0, rho_ao=0, delta_ao=0, nc=10)
    steel, oil = Material(sh_limit=1500, sf_limit=460, brinell=286, classification="NV(nitrocar)"), Lubricant(160)
    # At a helix angle of zero, rounding makes its J raise an error for some tooth counts.
    shared = {"profile": tool, "material": steel, "beta": 10.0, "alpha": 20.0, "m": 2.0, "l": 60, "s": 15}
    if standard == "iso":
        shared |= {"rz": 3.67, "shaft_diameter": 35, "schema": 3}

    def rate_all():
        for count in range(PEER_RATINGS):
            teeth, face = 18 + count % 60, 20 + count // 60 * 0.4
            gears = [Gear(z=z, b=face, bs=face, **shared) for z in (teeth, 4 * teeth - 3)]
            pair = Transmition(oil, 1750, 462, 2, 2.2, 3000, gears, 1.75, 1, 1)
            rater.Pitting(pair).calculate()
            bending = rater.Bending(pair).calculate
            if callable(bending):  # for ISO it is a property, and is worked out already
                bending()

    return PEER_RATINGS / min(seconds(rate_all) for _ in range(REPEATS))


def own_rate(stated, most_teeth):
    """Ratings a second, and the space that was rated."""
    job = prepare(stated)
    space = space_of(search_of(job.method), values_of(job.givens), most_teeth)

    output_speed = stated["duty"]["output_speed"]

    def run(repeat):
        # Another speed each time, so that no run finds its look-ups remembered. The tooth pairs stay the same.
        scale = 1 + repeat / 1024
        duty = {"input_speed": DUTY["input_speed"] * scale, "output_speed": [end * scale for end in output_speed]}
        search.explore(stated | {"duty": stated["duty"] | duty}, max_teeth=most_teeth)

    best = min(seconds(run, repeat) for repeat in range(REPEATS))
    return space.size / best, space


def spur_rate(output_speed, most_teeth, **choices):
    """Ratings a second, how many geometries they were, and how many times J was worked out for them."""
    rate, space = own_rate(problem(output_speed, material="SAE 4140 OQT 1000", **choices), most_teeth)
    angles = next(options for options in space.options if options.axis.key == "pressure_angle")
    return rate, space.size, 2 * len(space.teeth) * len(angles.listed)


def whole_process(stated):
    """CPU seconds, elapsed seconds and peak megabytes of the command."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "drive.toml").write_text(tomli_w.dumps(stated), encoding="utf-8")
        command, start = [sys.executable, "-m", "pitchline", "explore", "drive.toml"], time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"pitchline explore failed on {stated}")
    return usage.ru_utime + usage.ru_stime, time.perf_counter() - start, usage.ru_maxrss / 1024


def verdict(met):
    return "met" if met else "NOT MET"


def main():
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    # First, because a child's peak memory starts from its parent's.
    usual = {"460 to 465 rpm": problem([460, 465]), "462 rpm within 2 %": problem(462)}
    large = {"a long life": problem([448, 477]), "a short life": problem([448, 477])}
    large["a short life"]["duty"]["life"] = 20
    timed = {name: min(whole_process(stated) for _ in range(REPEATS)) for name, stated in usual.items()}
    others = {
        "helical by mott": problem(462, kind="helical"),
        "helical by shigley": problem(462, "shigley", "helical"),
        "iso6336": problem(462, "iso6336"),
        "helical by iso6336": problem(462, "iso6336", "helical"),
    }
    timed_others = {name: min(whole_process(stated) for _ in range(REPEATS)) for name, stated in others.items()}
    peaks = {name: whole_process(stated) for name, stated in large.items()}
    for name, (cpu, elapsed, _) in timed.items():
        count = search.explore(usual[name]).candidates
        print(f"{name}, {count:,} candidates: {cpu:.2f} s ({elapsed:.2f} s elapsed); under 1.5 s: {verdict(cpu < 1.5)}")
    for name, (cpu, _, peak) in timed_others.items():
        count = search.explore(others[name]).candidates
        print(f"{name}, {count:,} candidates: {cpu:.2f} s, {peak:.0f} MB; under 5 s: {verdict(cpu < 5)}")
    for name, (cpu, _, peak) in peaks.items():
        count = search.explore(large[name]).candidates
        print(f"{name}, {count:,} candidates: {peak:.0f} MB, {cpu:.2f} s; under 500 MB: {verdict(peak < 500)}")

    sys.path.append(sys.argv[1])
    peer = peer_rate("agma")
    print(f"python-gearbox, AGMA: {peer:,.0f} ratings a second")
    rate, count, js = spur_rate([350, 580], 100)
    times = rate / peer
    print(f"explore: {rate:,.0f} ratings a second ({count:,} geometries, {js:,} evaluations of J)")
    print(f"  {times:,.0f} times the peer; 300 times: {verdict(times >= 300)}; 1,000 times: {verdict(times >= 1000)}")
    rate, count, js = spur_rate([176, 1700], 250, Pd=12, F=1)
    print(f"with pitch and face pinned, so that no J is shared: {rate:,.0f} a second")
    print(f"  {rate / peer:,.0f} times the peer ({count:,} geometries, {js:,} evaluations of J)")

    peer = peer_rate("iso")
    print(f"python-gearbox, ISO: {peer:,.0f} ratings a second")
    rate, space = own_rate(problem([400, 520], "iso6336", "helical", cls="Eh"), 60)
    times = rate / peer
    print(f"explore, ISO: {rate:,.0f} ratings a second ({space.size:,} geometries)")
    print(f"  {times:,.0f} times the peer; 100 times: {verdict(times >= 100)}")


if __name__ == "__main__":
    main()
