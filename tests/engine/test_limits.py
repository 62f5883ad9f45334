"""Past a limit, a refusal; below it, work that grows in step with the sheet."""

import json
import subprocess
import sys

import pytest

import calcbook
from calcbook.engine import limits
from calcbook.engine.solving import solver
from helpers import refusal, sheet_text, solved, value, write

# Memory is capped where the system can do it. The time-out only catches a hang.
CAPPED = """
import os, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
if sys.platform == "linux":
    import resource
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
from calcbook.cli import main
main()
"""
BOMB = "a: &a [x, x]\n" + "".join(
    f"{b}: &{b} [*{a}, *{a}, *{a}]\n"
    for a, b in zip("abcdefghijklmnopqrstuvwxy", "bcdefghijklmnopqrstuvwxyz", strict=True)
)
HOSTILE = {
    "nesting": (sheet_text("y = " + "(" * 3000 + "1" + ")" * 3000), "nested"),
    "signs": (sheet_text("y = " + "-" * 3000 + "1"), "nested"),
    "exponent": (sheet_text("y = 9^9^9^9"), "exponent"),
    "unit power": (sheet_text("y = (2 ft)^900"), "power"),
    "length": (sheet_text("y = 1" + " + 1" * 200_000), "parts"),
    "spaces": (sheet_text("y = 1 ft" + " " * 500_000 + "-> a" + " " * 500_000 + "b"), "not a unit"),
    "unit parts": (sheet_text("y = 1 " + "ft*" * 200_000 + "ft"), "cannot be read"),
    "lines": ("x = 1\n" * (limits.LINES + 1), "lines"),
    "digits": (sheet_text("y = " + "9" * 100_000), "too large"),
    "search": (sheet_text("solve x >= 2 for x from 0 to 1e12 step 1"), "values"),
    "polynomial": (sheet_text("solve (x + 1)^900 + x^7 = 3 for x"), "LOW to HIGH"),
    "size": ("x" * (limits.TEXT_FILE_BYTES + 1), "larger than"),
    "yaml aliases": (f"---\n{BOMB}title: *z\n---\n", "plain text"),
    "yaml nesting": ("---\ntitle: " + "[" * 5000 + "\n---\n", "cannot be read"),
    "sweep": (sheet_text("x = 1") + "```sweep\nvary: x=0..1e12 step 1\n```", "rows"),
}


@pytest.mark.parametrize("name", HOSTILE)
def test_past_a_limit_is_refused_under_a_cap(tmp_path, name):
    text, words = HOSTILE[name]
    words_of_command = [sys.executable, "-c", CAPPED, "run", write(tmp_path / "s.md", text)]
    run = subprocess.run(words_of_command, capture_output=True, encoding="utf-8", timeout=120)
    assert (run.returncode, "Traceback" in run.stderr) == (2, False)
    assert words in run.stderr


def test_solving_has_a_time_limit(monkeypatch):
    monkeypatch.setattr(limits, "SOLVE_SECONDS", -1)
    assert "seconds" in refusal("y = 1")


def test_the_deepest_nesting_allowed_is_typeset(tmp_path):
    depth = limits.NESTING - 2
    calculation = calcbook.loads(
        sheet_text("x = 1\ny = " + "max(1 + x/" * depth + "x" + ", 0)" * depth)
    ).solve()
    assert calculation["y"].magnitude == pytest.approx((1 + 5**0.5) / 2)
    assert calculation.write(tmp_path / "b.tex").stat().st_size
    assert calculation.trace("y").to_dict()["influence"][0]["name"] == "x"


@pytest.fixture
def attempts(monkeypatch):
    nodes, compute = [], solver.compute
    monkeypatch.setattr(solver, "compute", lambda *given: nodes.append(0) or compute(*given))
    return nodes


def test_a_chain_of_10000_steps_written_in_reverse(attempts):
    lines = [f"x{i} = x{i - 1} + 1" for i in range(10_000, 0, -1)]
    assert value(solved("\n".join([*lines, "x0 = 0"])), "x10000") == 10_000
    assert len(attempts) <= 2 * 10_001


def test_many_diamonds_cost_no_more_than_their_number_also_in_trace(attempts):
    lines = [f"l{i} = x{i}/2\nr{i} = x{i}/2\nx{i + 1} = l{i} + r{i}" for i in range(500)]
    trace = calcbook.loads(sheet_text("\n".join(["x0 = 3", *lines]))).solve().trace("x500")
    assert len(attempts) <= 2 * 1501
    assert trace.to_dict()["influence"][0]["influence"] == pytest.approx(1)
    assert len(str(trace)) < 200 * 2001 and len(json.dumps(trace.to_dict())) < 400 * 1501


@pytest.mark.parametrize(
    "calc",
    [
        "a = 1e308",
        "a = (30 deg)/(1e-308)",
        "a = 30 deg / 1e-99 / 1e-99",
        "solve a = [1000, 1] for a",
        "a = [1, 2]\nsolve 3 deg > a for b from a\nexpect sum(a, 30 deg) = a",
    ],
)
def test_what_once_crashed_under_fuzzing_is_refused(calc):
    assert "error:" in refusal(calc)
