"""The preview keeps work from one save to the next. It must show just what a new one would."""

import os
import random
import re
import shutil

import pytest

import calcbook
from calcbook.engine.solving import solver
from calcbook.preview import Preview
from helpers import EXAMPLES, RELEASED, ROOT, sheet_text, write

SAVES = 150 if os.environ.get("HYPOTHESIS_PROFILE") == "long" else 8
SWAPS = [
    (r"(?<![\w.\-\[^])\d+(?:\.\d+)?(?![\w.\]])", ["0", "1", "2", "0.5", "12", "40"]),
    (r"(?<== )\d+(?= \w)", ["3", "7", "20", "100"]),
    (r'(?<=sizes = ")\dx"', ['2x"', '4x"', '6x"']),
    (r"\b(?:in|ft)\b(?= *(?:#|,|\)|$))", ["in", "ft", "mm"]),
    (r"\b(?:lb|kip)\b", ["lb", "kip", "kN"]),
    (r"true|false", ["true", "false"]),
    (r'"[BCD]"', ['"B"', '"C"', '"D"']),
    (r"asce7-\d\d", ["asce7-10", "asce7-16", "asce7-22"]),
    (r"aci318-\d\d", ["aci318-14", "aci318-19"]),
    (r" [-+] | \* | / ", [" + ", " - ", " * "]),
    (r"\b(?:min|max)\(", ["min(", "max("]),
    (r", \w+ = [^,()\n]+(?=[,)])", [""]),
    (r"# [A-Z].*", ["# Other words", ""]),
    (r"\n(?=\w+ = )", ["\n\n", "\nfar = 3 in\n"]),
    (r"^(?:check|expect) .*\n", [""]),
    (r"^title:", ["depth: full\ntitle:", "depth: summary\ntitle:"]),
]


def edited(text, chance):
    while True:
        pattern, choices = chance.choice(SWAPS)
        if found := [*re.finditer(pattern, text, re.MULTILINE)]:
            start, end = chance.choice(found).span()
            return text[:start] + chance.choice(choices) + text[end:]


def shown(preview):
    preview.refresh()
    state = preview.state_after(-1, 0)
    return state["problems"] or state["book"]


def preview_of(sheet):
    return Preview(lambda: calcbook.load(sheet), {}, {}, None)


@pytest.mark.parametrize(
    "sheet",
    [
        *(EXAMPLES / name for name in ("sculpture.md", "pole-sign.md", "floor/job.md")),
        *(EXAMPLES / name for name in ("house.md", "canopy.md")),
        *(ROOT / "app/starters" / name for name in ("anchorage.md", "column.md")),
        RELEASED / "examples" / "whole-job" / "wood-beam.md",
    ],
    ids=lambda sheet: sheet.stem,
)
def test_after_any_edits_the_book_is_that_of_a_new_preview(tmp_path, sheet):
    folder = shutil.copytree(sheet.parent, tmp_path / "copy")
    files = [*folder.glob("*.md")] if sheet.stem == "job" else [folder / sheet.name]
    following, chance = preview_of(folder / sheet.name), random.Random(sheet.stem)
    books = [shown(following)]
    for _ in range(SAVES):
        file = chance.choice(sorted(files))
        before = file.read_text("utf-8")
        write(file, edited(before, chance))
        books.append(shown(following))
        assert books[-1] == shown(preview_of(folder / sheet.name))
        if following.failing:
            write(file, before)
    assert any(isinstance(book, dict) and book != books[0] for book in books)


ANCHOR = (
    'a = code.anchor(kind = "headed", d_a = 1/2 in, h_ef = 5 in, f_c = 3000 psi,'
    " h_a = 12 in, c_left = far)\nN = a.N_cb\n"
)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("a = 1 ft\nb = 2*a", "a = 12 in\nb = 2*a"),
        ("a = 1\nb = 2*a", "a = 1 m\nb = 2*a"),
        ("b = f(2)\nf(x) = 2*x", "b = f(2)\nf(x) = 3*x"),
        ("b = a^n\na = 2 m\nn = 2", "b = a^n\na = 2 m\nn = 3"),
        ("b = max(a,\n 2)\na = 1", "b = max(a,\n 3)\na = 1"),
        ("b = 2*a\na = 1", "b = 2*a\nc = 1"),
        ("b = 2*a\na = 1", "b = 2*a\na = b"),
        ("a = 1.1 in\nb = 2*a -> in", "a = 1.1 in\nb = 2*a -> 1/16 in"),
        ("b = if(c, a, 2 m)\nc = false\na = 1 m", "b = if(c, a, 2 m)\nc = false\na = 1 s"),
        (ANCHOR, ANCHOR + "far = 3 in"),
        (ANCHOR + "far = 3 in", ANCHOR),
    ],
)
def test_a_line_that_stays_follows_what_it_depends_on(tmp_path, before, after):
    def saved(calc):
        return write(tmp_path / "s.md", sheet_text(calc, "aci318-19"))

    following = preview_of(saved(before))
    first = shown(following)
    assert not following.failing
    sheet = saved(after)
    assert first != shown(following) == shown(preview_of(sheet))


BEAMS = """\
B1 = design.wood_beam(length = {} ft, species = "DF-L", grade = "No.2", sizes = "2x", l_u = 0,
    l_b = 3 in, member = "floor", loads = [uniform(load(D = 20 plf, L = 50 plf))])
B2 = design.wood_beam(length = 9 ft, species = "DF-L", grade = "No.2", sizes = "2x", l_u = 0,
    l_b = 3 in, member = "floor", loads = [uniform(load(D = 20 plf, L = 50 plf))])
"""


def test_only_what_an_edit_reaches_is_worked_again(tmp_path, monkeypatch):
    def saved(calc):
        return write(tmp_path / "s.md", sheet_text(calc, front="codes: ibc-2024\n"))

    worked, compute = [], solver.compute
    monkeypatch.setattr(solver, "compute", lambda f, t: worked.append(f.node) or compute(f, t))
    following = preview_of(saved(BEAMS.format(12)))
    following.refresh()
    worked.clear()
    saved("\n" + BEAMS.format(13))
    following.refresh()
    within = {node.key for node in worked if node.role.value == "equation"}
    assert "B1.top[1].f_b" in within and "B1.top[1].S" not in within
    assert not any(key.startswith("B2") for key in within)


MEMBER = """\
```declare
results = ["y"]
[inputs]
x = { meaning = "A length", unit = "ft" }
```
```calc
%s
check y <= 10 ft  # Length
```
"""


@pytest.mark.parametrize(
    ("file", "before", "after"),
    [
        ("own.md", "2*x", "3*x"),
        ("outer.md", "1*p.y", "2*p.y"),
        ("inner.md", "4*x", "5*x"),
        ("office/edition.toml", '"Office"', '"Our office"'),
        ("office/a.toml", "6*x", "7*x"),
    ],
)
def test_a_call_follows_an_edit_of_what_it_calls(tmp_path, file, before, after):
    (tmp_path / "office").mkdir()
    texts = {
        "own.md": MEMBER % "y = 2*x",
        "outer.md": "---\nparts:\n  inner: inner.md\n---\n"
        + MEMBER % "p = inner(x = x)\ny = 1*p.y",
        "inner.md": sheet_text("x = 1 ft\ny = 4*x"),
        "office/edition.toml": 'id = "office"\nname = "Office"\nstandard = "O"\ntitle = "O"\n',
        "office/a.toml": '[a]\ntitle = "A"\ninputs.x = { meaning = "X", unit = "ft" }\n'
        'y = { title = "Y", unit = "ft", expr = "6*x" }\n',
        "s.md": sheet_text(
            "a = own(x = 1 ft)\nb = outer(x = 1 ft)\nc = code.a(x = 1 ft)\nd = a.y + b.y + c.y",
            front="codes:\n  code: ./office\nparts:\n  own: own.md\n  outer: outer.md\n",
        ),
    }
    for name, text in texts.items():
        write(tmp_path / name, text)
    following = preview_of(tmp_path / "s.md")
    first = shown(following)
    assert not following.failing
    write(tmp_path / file, texts[file].replace(before, after))
    assert first != shown(following) == shown(preview_of(tmp_path / "s.md"))


def test_a_step_may_come_to_depend_on_the_size_that_is_sought(tmp_path):
    """It takes no part in the first search, so that search cannot ask for it as it stands."""
    (tmp_path / "office").mkdir()
    write(tmp_path / "office/edition.toml", 'id = "office"\nstandard = "O"\ntitle = "O"\n')
    write(
        tmp_path / "office/a.toml",
        '[a]\ntitle = "A"\ninputs.x = { meaning = "X", unit = "ft" }\n'
        'inputs.b = { meaning = "B", unit = "ft" }\n'
        'y = { title = "Y", unit = "ft", expr = "if(x > 0 ft, b/2, 0 ft)" }\n',
    )
    lines = "p = code.a(x = x, b = b)\nsolve b - p.y >= 2 ft for b from [1 ft, 2 ft, 4 ft]\ny = b"
    write(tmp_path / "own.md", "---\ncodes:\n  code: ./office\n---\n" + MEMBER % lines)

    def saved(x):
        text = sheet_text(f"m = own(x = {x} ft)\nw = m.y", front="parts:\n  own: own.md\n")
        return write(tmp_path / "s.md", text)

    following = preview_of(saved(0))
    first = shown(following)
    sheet = saved(1)
    assert first != shown(following) == shown(preview_of(sheet))
    assert not following.failing
