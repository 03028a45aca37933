"""A simulated student, who works spur gear problems with a calculator and shares no code or data with Pitchline.

The formulas and tables are written out again from Mott, chapter 9, and Shigley, chapter 14.
"""

import math
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import pairwise

SOURCES = ("uniform", "light shock", "moderate shock")
LOADS = {"mott": (*SOURCES, "heavy shock"), "shigley": ("uniform", "moderate shock", "heavy shock")}
OVERLOAD = {
    "mott": ((1, 1.25, 1.5, 1.75), (1.2, 1.4, 1.75, 2.25), (1.3, 1.7, 2, 2.75)),
    "shigley": ((1, 1.25, 1.75), (1.25, 1.5, 2), (1.5, 1.75, 2.25)),
}
ALIGNMENT = {"open": (0.247, 0.0167, -0.765e-4), "commercial": (0.127, 0.0158, -1.093e-4)}
LEWIS_TEETH = 17, 18, 20, 22, 26, 30, 34, 38, 43, 50, 60, 75, 100, 150, 300
LEWIS_Y = 0.303, 0.309, 0.322, 0.331, 0.346, 0.359, 0.371, 0.384, 0.397, 0.409, 0.422, 0.435, 0.447, 0.46, 0.472
RELIABILITY = {0.9: 0.85, 0.99: 1, 0.999: 1.25}
# Slope and intercept of the grade 1 lines, in psi or MPa.
LINES = {
    "us": {"bending": (77.3, 12800), "contact": (322, 29100)},
    "si": {"bending": (0.533, 88.26), "contact": (2.22, 200.6)},
}
# How far this student's chart readings stray, at most.
NOISE = {"Kv": 0.02, "J": 0.03, "I": 0.03, "Cpf": 0.1, "Cma": 0.05, "YN": 0.01, "ZN": 0.009}
PHI = math.radians(20)


@dataclass(frozen=True)
class Task:
    method: str
    units: str
    power: float
    speed: float
    output: tuple[float, float]
    driver: str
    driven: str
    life: float
    reliability: float = 0.99
    rim: float = 1.2

    def problem(self):
        duty = {"power": self.power, "input_speed": self.speed, "output_speed": list(self.output), "life": self.life}
        duty |= {"driver": self.driver, "driven": self.driven, "reliability": self.reliability}
        return {"method": self.method, "units": self.units, "duty": duty, "choices": {"mB": self.rim}}


@dataclass(frozen=True)
class Picks:
    size: float  # Pd or m
    pinion: int
    gear: int
    face: float
    quality: int  # Av
    enclosure: str
    hardness: float = 300


@dataclass
class Habits:
    figures: int = 12
    goes_on_rounded: object = lambda: False  # asked at each value
    strays: dict = field(default_factory=dict)  # the error of each chart reading


def habits(rng, *, noisy):
    symbols = [base + member for base in NOISE for member in ("", "P", "G")]
    strays = {symbol: rng.uniform(-1, 1) * NOISE[symbol.rstrip("PG")] for symbol in symbols}
    share = rng.choice((0, 0.5, 1))
    return Habits(rng.choice((3, 4)), lambda: rng.random() < share, strays if noisy else {})


@cache
def bending_geometry(teeth, mate):
    """J at 20°, by scanning the fillet for its weakest section."""
    r, big, tip, depth = teeth / 2, mate / 2, 0.35, 1.05 + 0.012 / math.tan(PHI)
    roll = (r + big) * math.sin(PHI) - math.sqrt((big + 1) ** 2 - (big * math.cos(PHI)) ** 2) + math.pi * math.cos(PHI)
    angle = roll / (r * math.cos(PHI)) - (math.tan(PHI) - PHI) - (math.pi / 2 - 0.024) / teeth
    offset, sections = math.pi / 4 + 1.05 * math.tan(PHI) + tip / math.cos(PHI), []
    for a in (PHI / 2 + step * (math.pi - PHI) / 800 for step in range(400)):
        turn, reach = (offset + depth / math.tan(a)) / r, depth / math.sin(a) + tip
        x, y = -reach * math.cos(a), r - reach * math.sin(a)
        height = r * math.cos(PHI) / math.cos(angle) + x * math.sin(turn) - y * math.cos(turn)
        sections.append((2 * (x * math.cos(turn) + y * math.sin(turn)), height))
    s, h = max(sections, key=lambda section: section[1] / section[0] ** 2)
    notch = (s / (tip + depth**2 / (r + depth))) ** (0.324 - 0.492 * PHI) * (s / h) ** (0.261 + 0.545 * PHI)
    return math.cos(PHI) / ((0.331 - 0.436 * PHI + notch) * math.cos(angle) * (6 * h / s**2 - math.tan(angle) / s))


def pitting_geometry(method, pinion, gear):
    if method == "shigley":
        return math.cos(PHI) * math.sin(PHI) / 2 * gear / (gear + pinion)
    r1 = math.sqrt((pinion / 2 + 1) ** 2 - (pinion / 2 * math.cos(PHI)) ** 2) - math.pi * math.cos(PHI)
    return math.cos(PHI) / (pinion * (1 / r1 + 1 / ((pinion + gear) / 2 * math.sin(PHI) - r1)))


def form_factor(teeth):
    rows = pairwise(zip(LEWIS_TEETH, LEWIS_Y, strict=True))
    return next(y0 + (y1 - y0) * (teeth - n0) / (n1 - n0) for (n0, y0), (n1, y1) in rows if teeth <= n1)


def overload(method, row, column):
    return OVERLOAD[method][row][column]


def work(task, picks, style=None, slip=""):
    """The answers, in the order in which they are worked out. `slip` names the one mistake to make."""
    style, answers = style or Habits(), {}
    us, mott = task.units == "us", task.method == "mott"
    other_book = "shigley" if mott else "mott"

    def put(symbol, value, *, chart=False):
        stray = style.strays.get(symbol, 0) if chart else 0
        answers[symbol] = written = float(f"{value * (1 + stray):.{style.figures}g}")
        return written if stray or style.goes_on_rounded() else value

    row, column = SOURCES.index(task.driver), LOADS[task.method].index(task.driven)
    ko = overload(task.method, row, column)
    if slip == "Ko table transposed" and column < 3:
        ko = overload(task.method, column, row)
    if slip == "Ko from the other book" and task.driven in LOADS[other_book]:
        ko = overload(other_book, row, LOADS[other_book].index(task.driven))
    ko = put("Ko", ko)
    design_power = put("Pdes", ko * task.power)
    ko_used = (1.25 if ko != 1.25 else 1.75) if slip == "another Ko used" else ko
    answers |= {"Pd" if us else "m": picks.size, "NP": picks.pinion, "NG": picks.gear}
    tooth, inch = (1 / picks.size, 1) if us else (picks.size, 25.4)
    speeds = {"P": task.speed, "G": put("nG", task.speed / put("VR", picks.gear / picks.pinion))}
    dp = put("DP", picks.pinion * tooth / (2 if slip == "radius for diameter" else 1))
    dg = put("DG", picks.gear * tooth)
    put("C", (dp + dg) / 2)
    vt = put("vt", math.pi * dp * task.speed / (12 if us else 60000))
    power = design_power if slip == "Wt from the design power" else task.power
    power *= (0.7457 if us else 1 / 0.7457) if slip == "hp and kW" else 1
    wt = put("Wt", (33000 if us else 1000) * power / vt)
    put("Wr", wt * math.tan(20 if slip == "degrees and radians" else PHI))
    put("TP", power * (63000 if us else 9550) / task.speed)
    face = answers["F"] = picks.face
    cp = put("Cp", ((1960, 163) if slip == "cast iron's Cp" else (2300, 191))[not us])
    answers |= {"Av": picks.quality} if mott else {"Qv": 17 - picks.quality}
    b = 0.25 * ((17 - picks.quality if slip == "Qv for Av" else picks.quality) - 5) ** (2 / 3)
    under_root = vt * (200 if us == (slip == "Kv in the other units") else 1)
    kv = put("Kv", (1 + math.sqrt(under_root) / (50 + 56 * (1 - b))) ** b, chart=True)
    teeth = {"P": (picks.pinion, picks.gear), "G": (picks.gear, picks.pinion)}
    j = {i: put(f"J{i}", bending_geometry(*teeth[i]), chart=True) for i in "PG"}
    book = other_book if slip == "the other book's I" else task.method
    pitting = put("I", pitting_geometry(book, picks.pinion, picks.gear), chart=mott)
    ratio, wide = face / dp if slip == "no floor on F/DP" else max(face / dp, 0.5), face / inch
    narrow = (wide <= 1 + 1e-9) != (slip == "wrong branch of Cpf")
    cpf = put("Cpf", ratio / 10 - (0.025 if narrow else 0.0375 - 0.0125 * wide), chart=True)
    answers["enclosure"] = picks.enclosure
    cma = put("Cma", sum(term * wide**power for power, term in enumerate(ALIGNMENT[picks.enclosure])), chart=True)
    km = put("Km", 1 + cpf + cma)
    ks = dict.fromkeys("PG", 1)
    if not mott:
        size = {i: 1.192 * (wide * math.sqrt(form_factor(teeth[i][0])) * tooth / inch) ** 0.0535 for i in "PG"}
        ks = {i: put(f"Ks{i}", max(1, size[i])) for i in "PG"}
    kb = put("KB", 1 if task.rim >= 1.2 else 1.6 * math.log(2.242 / task.rim))
    kr = put("KR", RELIABILITY[task.reliability])
    cycles = {i: put(f"Nc{i}", 60 * task.life * speeds["P" if slip == "pinion's cycles" else i]) for i in "PG"}

    def bending_life(n):
        if slip == "carburized YN curve":
            return 6.1514 * n**-0.1192
        return (
            1.3558 * n**-0.0178 if n >= 3e6 else 4.9404 * n**-0.1045 if picks.hardness >= 250 else 2.3194 * n**-0.0538
        )

    yn = {i: put(f"YN{i}", bending_life(cycles[i]), chart=True) for i in "PG"}
    pitting_life = {i: 1.4488 * n**-0.023 if n >= 1e7 else 2.466 * n**-0.056 for i, n in cycles.items()}
    zn = {i: put(f"ZN{i}", pitting_life[i], chart=True) for i in "PG"}
    yn, zn = zn if slip == "ZN for YN" else yn, yn if slip == "YN for ZN" else zn
    yn = {i: 1 / yn[i] for i in "PG"} if slip == "multiplied by YN" else yn
    scale = 0.001 if slip == "psi and ksi" and us else 1
    load = wt * ko_used * km * kv
    st = {i: put(f"st{i}", scale * load * ks[i] * kb / (face * tooth * j[i])) / scale for i in "PG"}
    needed = {"bending": {i: put(f"sat_req{i}", st[i] * kr / yn[i]) for i in "PG"}}
    load *= kb if slip == "KB in the contact stress" else 1
    area = face * (dg if slip == "gear's diameter in sc" else dp) * pitting
    sc = {i: put("sc" if mott else f"sc{i}", cp * math.sqrt(load * ks[i] / area)) for i in "PG"}
    needed["contact"] = {i: put(f"sac_req{i}", sc[i] * kr / zn[i]) for i in "PG"}
    hardness = {}
    for mode, (slope, intercept) in LINES[task.units].items():
        for i in "PG":
            strength = needed[mode]["P" if slip == "hardness for the pinion only" else i]
            hardness[mode, i] = put(f"HB_req_{mode}{i}", (strength - intercept) / slope)
    chosen = {"line used at 578 HB": 578, "line used at 111 HB": 111}.get(slip, picks.hardness)
    answers |= {"HBP": chosen, "HBG": chosen}
    lines = zip(("sat", "sac"), LINES[task.units].values(), strict=True)
    allowed = {name + i: put(name + i, slope * chosen + intercept) for name, (slope, intercept) in lines for i in "PG"}
    for i in "PG":
        put(f"SF_bending{i}", allowed["sat" + i] * yn[i] / (st[i] * kr))
    for i in "PG":
        safety = allowed["sac" + i] * zn[i] / (sc[i] * kr)
        put(f"SF_contact{i}", chosen / hardness["contact", i] if slip == "ratio of hardnesses" else safety)
    return answers


def design(task, rng, *, slender=False):
    """Admissible choices for a task, found by trial; None if there are none. `slender` puts F/DP below 0.5."""
    low, high = task.output
    pairs = [(n, round(n * task.speed * 2 / (low + high))) for n in (range(30, 45) if slender else range(18, 29))]
    pairs = [(pinion, gear) for pinion, gear in pairs if low <= task.speed * pinion / gear <= high and gear <= 300]
    sizes = (24, 20, 16, 12, 10, 8, 6, 5) if task.units == "us" else (1, 1.25, 1.5, 2, 2.5, 3, 4, 5)
    if not pairs:
        return None
    teeth, widths = rng.choice(pairs), rng.uniform(8.2, 11 if slender else 15.8)
    quality, enclosure = rng.choice((7, 8, 9, 10, 11)), rng.choice(list(ALIGNMENT))
    for size in sizes:
        face = float(f"{widths * (1 / size if task.units == 'us' else size):.3g}")
        picks = Picks(size, *teeth, face, quality, enclosure, hardness=200)
        answers = work(task, picks)
        needed = max(value for symbol, value in answers.items() if symbol.startswith("HB_req"))
        if needed <= 370 and answers["vt"] < (3900 if task.units == "us" else 19.8):
            return replace(picks, hardness=max(180, math.ceil(needed * 1.07)))
    return None


def random_task(rng, **fixed):
    """A task that this student can design gears for, with their choices."""
    slender = fixed.pop("slender", False)
    while True:
        method, speed = (
            fixed.get("method") or rng.choice(list(OVERLOAD)),
            rng.choice((575, 870, 1150, 1450, 1750, 3450)),
        )
        output = speed / rng.uniform(1.5, 6)
        task = Task(
            method=method,
            units=rng.choice(("us", "si")),
            power=round(math.exp(rng.uniform(0, 3)), 1),
            speed=speed,
            output=(math.floor(output * 0.99), math.ceil(output * 1.01)),
            driver=rng.choice(SOURCES),
            driven=rng.choice(LOADS[method]),
            life=rng.choice((1000, 3000, 8000, 20000, 30000)),
            reliability=rng.choice(list(RELIABILITY)),
        )
        task = replace(task, **{key: value(rng) if callable(value) else value for key, value in fixed.items()})
        if picks := design(task, rng, slender=slender):
            return task, picks
