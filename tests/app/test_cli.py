import errno
import json
import os
import subprocess
import sys

import pytest

from helpers import EXAMPLES, command, sheet_text, write

SCULPTURE = EXAMPLES / "sculpture.md"


def process(*words, **environment):
    words = [sys.executable, *map(str, words)]
    return subprocess.run(
        words, capture_output=True, encoding="utf-8", env=os.environ | environment
    )


def imported(*words):
    lines = process("-X", "importtime", "-m", "calcbook", *words).stderr.splitlines()
    return {line.rpartition("|")[2].strip().partition(".")[0] for line in lines}


def test_the_keys_of_run():
    data = json.loads(command("run", SCULPTURE, "--json").stdout)
    step = data["values"]["wind.q_z"]
    assert step["value"] == pytest.approx(0.00256 * 2.01 * (15 / 1200) ** (2 / 7) * 0.85 * 86**2)
    assert (step["unit"], step["edition"], step["clause"]) == ("psf", "asce7-16", "Eq. 26.10-1")
    assert "wind.K_z" in step["uses"] and "base.F_w" in data["values"]
    assert {"label", "ratio", "ok"} <= set(data["checks"][0])
    assert {"name": "wind.K_z", "ok": True}.items() <= data["expects"][5].items()
    place = {"code", "file", "line", "column", "end_column", "suggestion"}
    assert set(data["notes"][0]) == {"name", "text", "level"} | place


@pytest.mark.parametrize(
    ("calc", "status"),
    [("check 1 <= 2", 0), ("check 2 <= 1", 1), ("expect 1 = 5", 1), ("y = x", 2)],
)
def test_exit_status_and_whether_the_book_is_written(tmp_path, calc, status):
    result = command("build", write(tmp_path / "s.md", sheet_text(calc)), "-o", tmp_path / "s.tex")
    assert (result.exit_code, (tmp_path / "s.tex").exists()) == (status, status != 2)


def test_bad_input_gets_file_line_column_cause_and_mend(tmp_path):
    sheet = write(tmp_path / "s.md", sheet_text("W_base = 1 kip\ny = 2 * W_bsae"))
    assert command("run", sheet).stderr.splitlines() == [
        f"{sheet}:6:9: error: W_bsae is not defined",
        "    y = 2 * W_bsae",
        "            ^",
        "  Did you mean W_base?",
    ]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["run", "sculptre.md"], "no such file"),
        (["run", SCULPTURE, "--set", "V"], "NAME=VALUE"),
        (["run", SCULPTURE, "--code", "wind=asce7-22"], "wind_code"),
        (["build", SCULPTURE, "-o", "book.odt"], ".pdf"),
        (["build", SCULPTURE, "-o", SCULPTURE], "replace this input"),
        (["trace", SCULPTURE, "F_ww"], "F_w"),
        (["diff", SCULPTURE], "nothing to compare"),
        (["sweep", SCULPTURE], "--vary"),
        (["audit", "asce7-16"], "a clause"),
        (["audit", "asce7-16", "q_z", "V=86"], "must be a speed"),
        (["new", "sing"], "Did you mean sign?"),
    ],
)
def test_a_faulty_command(words, cause):
    result = command(*words)
    assert result.exit_code == 2 and cause in result.stderr


def test_audit_takes_words_as_a_shell_splits_them():
    words = "ASCE 7-16 Eq. 26.10-1 V=86 mph exposure=b z=8' K_d=0.85 --json"
    assert json.loads(command("audit", *words.split()).stdout)["value"] == pytest.approx(
        9.25, abs=0.005
    )


def test_codes_lists_and_searches():
    folders = [*(EXAMPLES.parent / "equations").glob("*/edition.toml")]
    assert len(json.loads(command("codes", "--json").stdout)["editions"]) == len(folders)
    found = command("codes", "aci318-19", "basic", "breakout").stdout
    assert "17.6.2.2.1" in found and "17.4.2.2a" not in found


@pytest.mark.parametrize("kind", ["sign", "anchorage", "blank"])
def test_a_starter_works_and_overwrites_nothing(tmp_path, kind):
    sheet = tmp_path / "job.md"
    assert command("new", kind, sheet).exit_code == 0
    assert json.loads(command("run", sheet, "--json").stdout)["checks"][0]["ok"]
    assert "already exists" in command("new", kind, sheet).stderr


@pytest.mark.parametrize("suffix", ["png", "svg", "dot"])
def test_trace_draws_the_graph(tmp_path, suffix):
    command("trace", SCULPTURE, "F_w", "-o", tmp_path / f"g.{suffix}")
    assert (b"PNG" if suffix == "png" else b"wind.q_z") in (tmp_path / f"g.{suffix}").read_bytes()


def test_the_same_input_gives_the_same_tex(tmp_path):
    for seed in "12":
        process(
            "-m",
            "calcbook",
            "build",
            SCULPTURE,
            "-o",
            tmp_path / seed / "b.tex",
            PYTHONHASHSEED=seed,
        )
    assert (tmp_path / "1" / "b.tex").read_bytes() == (tmp_path / "2" / "b.tex").read_bytes()


def test_a_windows_code_page_does_not_stop_the_output(tmp_path):
    sheet = write(tmp_path / "s.md", sheet_text("x = 1  # φ ≤ 1"))
    assert "φ ≤ 1" in process("-m", "calcbook", "run", sheet, PYTHONIOENCODING="cp1252").stdout


@pytest.mark.parametrize("flag", ["--help", "--version"])
def test_help_imports_nothing_heavy(flag):
    modules = imported(flag)
    assert "click" in modules and not modules & {"sympy", "pint", "pylatex", "numpy", "jinja2"}


def test_a_plain_run_imports_only_the_core_of_sympy():
    imports = process("-X", "importtime", "-m", "calcbook", "run", SCULPTURE).stderr
    assert "sympy.core" in imports and "sympy.polys" not in imports and " numpy." not in imports


def test_the_rest_of_sympy_comes_when_it_is_needed(tmp_path):
    calc = "a = 2\ny = integrate(x^3, x, 0, a)\nsolve z^2 + z == 6 for z from 0 to 5"
    sheet = write(tmp_path / "s.md", sheet_text(calc))
    printed = process("-m", "calcbook", "run", sheet).stdout
    assert printed == command("run", sheet).output and "a^4" in printed


def test_the_terminal_draws_no_plot():
    assert "matplotlib" not in imported("run", EXAMPLES / "beams.md")


@pytest.mark.parametrize("sheet", [SCULPTURE, EXAMPLES / "whole-job" / "job.md"], ids=["", "beams"])
def test_a_plain_build_leaves_the_heavy_extras_alone(tmp_path, sheet):
    modules = imported("build", sheet, "-o", tmp_path / "b.tex")
    assert "pylatex" in modules and not modules & {
        "matplotlib",
        "pandas",
        "openpyxl",
        "docx",
    }


def test_an_audit_prints_no_inner_name_and_no_empty_heading():
    text = command("audit", "asce7-16", "26.10-1", "V=86 mph", "K_z=0.57", "K_d=0.85").stdout
    assert "9.173 psf" in text and "@" not in text and "--" not in text.splitlines()


def test_a_provision_is_listed_with_the_steps_that_it_shares_and_plain_clauses():
    text = command("codes", "aisc360-22", "beam_flexure").stdout
    assert "beam_flexure.r_ts" in text and "Eq. F2-5  " in text and "(E" not in text


def test_ctrl_c_has_a_status_of_its_own(monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("calcbook.sheets.solve", interrupted)
    assert command("run", EXAMPLES / "beams.md").exit_code == 130


def test_a_full_disk_is_no_failed_check(monkeypatch):
    def print_to_it(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("calcbook.cli.books.deliver", print_to_it)
    result = command("run", SCULPTURE)
    assert result.exit_code == 2 and "the disk is full" in result.stderr
