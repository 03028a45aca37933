"""Time and memory of `pitchline design` as a whole process, without and with its PDF. Needs Linux or macOS.

Run: python benchmarks/design.py [RUNS [PYTHON]]

PYTHON is the interpreter of another installation, such as an earlier release, to time `design --json` side by side.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PROBLEM = Path(__file__).parent.parent / "examples" / "wood_chipper.toml"
DESIGN = [sys.executable, "-m", "pitchline", "design", str(PROBLEM)]
TRAIN = [*DESIGN[:-1], str(PROBLEM.with_name("two_stage_reducer.toml")), "--json"]
WEASYPRINT = "import sys, weasyprint; weasyprint.HTML(sys.argv[1]).write_pdf(sys.argv[2])"
MOST_SECONDS, MOST_MEGABYTES, MOST_RATIO = 0.7, 100, 1.5


def run(command):
    """Wall seconds, CPU seconds and peak megabytes."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{' '.join(command)} failed with status {process.returncode}")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak_bytes / 1e6


def side_by_side(runs, other_python):
    """Our CPU time over the other installation's. They take turns, and the least of each counts."""
    commands = [[python, *DESIGN[1:], "--json"] for python in (sys.executable, other_python)]
    rounds = [[run(command)[1] for command in commands] for _ in range(4 * runs)]
    ours, theirs = map(min, zip(*rounds, strict=True))
    print(f"{'the other installation':22}{theirs:15.2f} s of CPU, against {ours:.2f}")
    return ours / theirs


def main(runs, other_python):
    with tempfile.TemporaryDirectory() as folder:
        run([*DESIGN, "--out", folder, "--html"])
        html, pdf = (str(Path(folder, name)) for name in (f"{PROBLEM.stem}.html", "alone.pdf"))
        commands = {
            "design --json": [*DESIGN, "--json"],
            "design, with the PDF": [*DESIGN, "--out", folder],
            "WeasyPrint alone": [sys.executable, "-c", WEASYPRINT, html, pdf],
            "two stages, --json": TRAIN,
        }
        # They take turns, so that a busy spell slows all alike.
        rounds = [[run(command) for command in commands.values()] for _ in range(runs)]
    medians = [[statistics.median(each) for each in zip(*trials, strict=True)] for trials in zip(*rounds, strict=True)]
    for name, (wall, cpu, megabytes) in zip(commands, medians, strict=True):
        print(f"{name:22}{wall:6.2f} s {cpu:6.2f} s of CPU {megabytes:5.0f} MB")
    (seconds, _, megabytes), with_pdf, alone, train = medians
    ratio = with_pdf[0] / alone[0]
    targets = {
        f"--json under {MOST_SECONDS} s": seconds < MOST_SECONDS,
        f"--json under {MOST_MEGABYTES} MB": megabytes < MOST_MEGABYTES,
        f"the PDF at most {MOST_RATIO} times WeasyPrint alone ({ratio:.2f})": ratio <= MOST_RATIO,
        f"two stages in at most twice the time of one pair ({train[0] / seconds:.2f})": train[0] <= 2 * seconds,
    }
    if other_python:
        share = side_by_side(runs, other_python)
        targets[f"--json no slower than the other installation ({share:.2f})"] = share <= 1
    for target, met in targets.items():
        print(f"{'met' if met else 'MISSED':7}{target}")
    return 0 if all(targets.values()) else 1


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 5, sys.argv[2] if len(sys.argv) > 2 else ""))
