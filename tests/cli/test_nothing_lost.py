"""Closed pipes, full disks, kills and other programs cost no file."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from pitchline import InputError, read_record
from pitchline.guide import prompts
from pitchline.homework.writing import process_count
from pitchline.inputs.files import write_atomic
from pitchline.report.pdf_setup import pango_advice

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and signals")
PITCHLINE = [sys.executable, "-m", "pitchline"]
KILLED_WHILE_WRITING = """
import os, sys
from pitchline.cli import main
os.fsync = lambda _: os.kill(os.getpid(), int(sys.argv[1]))
main(sys.argv[2:])
"""


@posix
def test_a_reader_that_stops_costs_no_file(examples, tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    command = [*PITCHLINE, "design", examples / "light_gears.toml", "--html"]
    assert subprocess.run(command, cwd=tmp_path, stdout=writing, stderr=writing, check=False).returncode == 0
    os.close(writing)
    assert read_record(tmp_path / "light_gears.record.toml").verdict == "pass"
    assert (tmp_path / "light_gears.html").is_file()


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_under_the_output_gets_one_message(examples):
    with Path("/dev/full").open("w") as full:
        command = [*PITCHLINE, "design", examples / "light_gears.toml", "--json"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "standard output: cannot write the result (no space left" in done.stderr


@pytest.mark.parametrize("file", ["light_gears.record.toml", "light_gears.pdf"])
def test_a_read_only_file_stops_the_design_before_anything_is_written(run, examples, tmp_path, file):
    (tmp_path / file).write_text("issued")
    (tmp_path / file).chmod(0o444)
    status, _, err = run("design", examples / "light_gears.toml")
    assert (status, f"{file}: this file is read-only" in err) == (2, True)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {file: "issued"}


@posix
@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL"])
def test_a_kill_leaves_nothing_behind_or_the_next_run_clears_it(cli, tmp_path, name):
    command = [sys.executable, "-c", KILLED_WHILE_WRITING, str(int(getattr(signal, name))), "new", "drive.toml"]
    assert subprocess.run(command, cwd=tmp_path, check=False).returncode != 0
    assert len(list(tmp_path.iterdir())) == (name == "SIGKILL")
    cli("new", "drive.toml")
    assert [path.name for path in tmp_path.iterdir()] == ["drive.toml"]


def test_a_second_guide_is_kept_off_the_first_ones_answers(cli, examples, tmp_path):
    problem = examples / "wood_chipper.toml"
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*PITCHLINE, "guide", problem], cwd=tmp_path, **pipes) as first:
        first.stderr.readline()
        second = cli("guide", problem, input="8\nquit\n")
        first.communicate("10\nquit\n")
    assert (second.returncode, "another guide" in second.stderr) == (2, True)
    assert [path.name for path in tmp_path.iterdir()] == ["wood_chipper.guide.json"]
    assert '"Pd": 10' in (tmp_path / "wood_chipper.guide.json").read_text()


@pytest.mark.parametrize(("refusals", "content"), [(3, "later"), (99, "earlier")])
def test_a_file_that_another_program_holds_is_tried_again_and_then_named(tmp_path, monkeypatch, refusals, content):
    path, replace, tries = tmp_path / "drive.pdf", Path.replace, []
    path.write_text("earlier")

    def held(source, target):
        tries.append(target)
        if len(tries) <= refusals:
            raise PermissionError(13, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr("time.sleep", lambda _: None)
    try:
        write_atomic(path, "later")
    except InputError as error:
        assert "Close drive.pdf" in str(error)
    assert [one.read_text() for one in tmp_path.iterdir()] == [content]


def test_on_windows_a_redirected_guide_reads_plain_lines(monkeypatch):
    monkeypatch.setattr(prompts, "has_terminal", lambda: True)
    monkeypatch.setattr(prompts, "_terminal_reader", lambda: pytest.fail("it would draw through standard output"))
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: False)
    assert prompts.line_reader() is prompts._read_plain


def test_a_large_machine_starts_only_a_few_pdf_processes(monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 128)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(128), raising=False)
    assert (process_count(1000), process_count(8)) == (6, 2)


def test_on_macos_the_pango_advice_has_the_real_error_and_the_library_path(monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    advice = pango_advice(OSError("incompatible architecture (have 'arm64', need 'x86_64')"))
    assert ("incompatible architecture" in advice, "DYLD_FALLBACK_LIBRARY_PATH" in advice) == (True, True)
