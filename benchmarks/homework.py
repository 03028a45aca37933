"""How well `check` finds and names mistakes, and how fast `grade` marks a class with a variant for each student.

Run: python benchmarks/homework.py [PROBLEMS FOR EACH MISTAKE] [STUDENTS IN THE SMALLER CLASS]
"""

import csv
import random
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from homework_student import Task, design, habits, random_task, work

from pitchline import homework
from pitchline.homework.exercise import Exercise
from pitchline.homework.variants import Variants

# Each slip of the simulated student: the name that it should get, and the kind of task in which it can show.
SLIPS = {
    "Wt from the design power": ("load_from_design_power", {}),
    "another Ko used": ("another_overload_factor", {}),
    "Ko table transposed": ("overload_table_transposed", {}),
    "Ko from the other book": ("overload_from_other_book", {}),
    "gear's diameter in sc": ("gear_diameter_in_contact_stress", {}),
    "the other book's I": ("pitting_factor_from_other_book", {}),
    "YN for ZN": ("yn_for_zn", {}),
    "ZN for YN": ("zn_for_yn", {}),
    "multiplied by YN": ("life_factor_inverted", {}),
    "pinion's cycles": ("pinion_cycles_for_gear", {}),
    "carburized YN curve": ("carburized_life_curve", {"life": lambda rng: rng.choice((2, 5, 10))}),
    "line used at 578 HB": ("hardness_line_out_of_range", {}),
    "line used at 111 HB": ("hardness_line_out_of_range", {}),
    "ratio of hardnesses": ("ratio_of_hardnesses", {}),
    "hardness for the pinion only": ("hardness_of_pinion_only", {}),
    "no floor on F/DP": ("no_floor_on_face_ratio", {"slender": True}),
    "wrong branch of Cpf": ("wrong_branch_of_cpf", {}),
    "Kv in the other units": ("dynamic_factor_in_other_units", {}),
    "Qv for Av": ("quality_scales_mixed", {}),
    "KB in the contact stress": ("rim_factor_in_contact_stress", {"rim": lambda rng: rng.choice((0.6, 0.8, 1, 1.1))}),
    "cast iron's Cp": ("elastic_coefficient_of_iron", {}),
    "one end of the speed range": ("one_end_of_speed_range", {}),
    "psi and ksi": ("ksi_for_psi", {"units": "us"}),
    "hp and kW": ("kW_for_hp hp_for_kW", {}),
    "degrees and radians": ("calculator_in_radians", {}),
    "radius for diameter": ("radius_for_diameter", {}),
}
# The tolerances of docs/students.md; all others are 1 %.
CHARTS = {"Kv": 0.03, "J": 0.04, "I": 0.04, "Cpf": 0.15, "Cma": 0.07, "Km": 0.02, "YN": 0.02, "ZN": 0.015}
# These put a formula in the place of a chart, so that value has no reading noise.
NOT_READ = {
    "no floor on F/DP": "Cpf",
    "wrong branch of Cpf": "Cpf",
    "Kv in the other units": "Kv",
    "the other book's I": "I",
}
MISCOPIED = ("vt", "Wt", "Kv", "JP", "I", "Cpf", "Km", "YNP", "ZNP", "stP", "sc", "sac_reqP", "SF_contactP")
LEAST_FOUND, LEAST_NAMED, MOST_SECONDS, MOST_GROWTH = 0.99, 0.9, 10, 11


def slipped_work(slip, rng):
    """A problem, answers with the slip, and the first symbol that it moves; None if that is within its tolerance."""
    task, picks = random_task(rng, **SLIPS[slip][1])
    seed, noisy = rng.random(), rng.random() < 0.5

    def worked(picks, made=""):
        style = habits(random.Random(seed), noisy=noisy)
        style.strays.pop(NOT_READ.get(slip), None)
        return work(task, picks, style, made)

    if slip == "one end of the speed range":
        gear = next(n for n in range(picks.gear, 1000) if task.speed * picks.pinion / n < task.output[0])
        return task.problem(), worked(replace(picks, gear=gear)), "NG"
    answers, without, exact = worked(picks, slip), worked(picks), work(task, picks)
    symbol = next((symbol for symbol in answers if answers[symbol] != without[symbol]), None)
    if symbol is None:
        return None
    tolerance = 0.01 if (symbol, task.method) == ("I", "shigley") else CHARTS.get(symbol.rstrip("PG"), 0.01)
    shows = all(abs(answers[symbol] / right[symbol] - 1) > tolerance for right in (without, exact))
    return (task.problem(), answers, symbol) if shows else None


def accuracy(slip, count, rng):
    """In how many of `count` problems the first wrong step is found, and the mistake named alone or among others."""
    found = named = among = 0
    cases = filter(None, iter(lambda: slipped_work(slip, rng), False))
    for _, (problem, answers, symbol) in zip(range(count), cases, strict=False):
        first = homework.check(problem, answers).first_wrong
        if first and first.question.symbol == symbol:
            fits = not set(first.mistake_ids).isdisjoint(SLIPS[slip][0].split())
            found += 1
            named += fits and len(first.mistake_ids) == 1
            among += fits and len(first.mistake_ids) > 1
    return found, named, among


def named_by_chance(symbol, count, rng):
    """Of `count` random wrong figures, from 0.7 to 1.4 times the right one, how many are given a mistake's name."""
    wrong = named = 0
    while wrong < count:
        task, picks = random_task(rng, method="mott")
        answers = work(task, picks, habits(rng, noisy=False))
        answers[symbol] = float(f"{answers[symbol] * 0.7 * 2 ** rng.random():.{rng.choice((3, 4))}g}")
        answer = homework.check(task.problem(), answers).answers[symbol]
        wrong += answer.verdict == "wrong"
        named += answer.mistake is not None
    return named


def marks_lost(count, rng):
    """How many of `count` correct scripts, with rounding and chart-reading noise, have any answer not `correct`."""
    lost = 0
    for _ in range(count):
        task, picks = random_task(rng)
        marking = homework.check(task.problem(), work(task, picks, habits(rng, noisy=True)))
        lost += any(answer.verdict != "correct" for answer in marking.answers.values())
    return lost


def write_class(problem, size, path, rng):
    """A sheet in which each student works their own variant, and every third makes a slip."""
    variants, rows = Variants(Exercise.read(problem, None)), []
    for number in range(size):
        given = variants.of(f"{number:06}").exercise.problem
        output = given["n_out_min"], given["n_out_max"]
        task = Task("mott", "us", given["P"], given["n_in"], output, "uniform", "heavy shock", 3000)
        style, slip = habits(rng, noisy=True), "" if number % 3 else rng.choice(list(SLIPS))
        rows.append({"Student ID": f"{number:06}", **work(task, design(task, rng), style, slip)})
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return len(rows[0]) - 1


def speed(size, rng):
    """CPU seconds to read the sheet, draw the variants, mark, and make the gradebook."""
    task = Task("mott", "us", 3, 1750, (460, 465), "uniform", "heavy shock", 3000)
    problem = task.problem() | {"assign": {"seed": 1}}
    with tempfile.TemporaryDirectory() as folder:
        sheet = Path(folder, "class.csv")
        answers = write_class(problem, size, sheet, rng)
        start = time.process_time()
        grades = homework.grade(problem, sheet)
        homework.gradebook_csv(grades)
        seconds = time.process_time() - start
    assert len(grades.markings) == size and grades.seed == "1"
    print(f"{size:,} submissions of {answers} answers, each with its own variant: {seconds:.1f} s")
    return seconds


def verdict(met):
    return "met" if met else "NOT MET"


def main(count=200, size=1000):
    rng = random.Random(1)
    if count:
        print(f"{'Of ' + str(count) + ' problems each':<32}{'found':>7}{'named':>7}{'one of several':>16}")
        results = []
        for slip in SLIPS:
            results.append(accuracy(slip, count, rng))
            print(f"{slip:<32}" + "{:>7}{:>7}{:>16}".format(*results[-1]))
        found, named, among = (sum(column) / (count * len(SLIPS)) for column in zip(*results, strict=True))
        print(f"First wrong step found: {found:.2%} (at least {LEAST_FOUND:.0%}: {verdict(found >= LEAST_FOUND)})")
        print(f"Named alone: {named:.2%} (at least {LEAST_NAMED:.0%}: {verdict(named >= LEAST_NAMED)})")
        print(f"Named as one of several that fit equally: {among:.2%}")
        chance = {symbol: named_by_chance(symbol, count, rng) / count for symbol in MISCOPIED}
        each = ", ".join(f"{symbol} {share:.1%}" for symbol, share in chance.items())
        print(f"Random wrong figures that are named: {sum(chance.values()) / len(chance):.1%} ({each})")
        lost = marks_lost(5 * count, rng)
        print(f"Correct scripts with noisy readings that lose marks: {lost} of {5 * count} (none: {verdict(not lost)})")
    if size:
        small, large = speed(size, rng), speed(10 * size, rng)
        thousand = 1000 * small / size
        print(f"For 1,000: {thousand:.1f} s (under {MOST_SECONDS} s: {verdict(thousand < MOST_SECONDS)})")
        growth = large / small
        print(
            f"Ten times as many: {growth:.1f} times as long (at most {MOST_GROWTH}: {verdict(growth <= MOST_GROWTH)})"
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
