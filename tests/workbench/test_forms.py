"""Forms, and the edits that they make in a sheet's text."""

import re

import pytest

import calcbook
from calcbook.engine.errors import CalcError
from calcbook.engine.reading.members import shipped
from calcbook.workbench.desk import Desk, Office
from calcbook.workbench.forms import edited
from calcbook.workbench.source import Source
from helpers import EXAMPLES, ROOT, sheet_text, write

CALL = """Prose, with B1 = design.wood_beam(length = 1 ft) in it.

```calc
B1 = design.wood_beam(length=12'-6",  size = "2x10 (#2, dry)",   # It's tight, (see A/3)
    f'_c = 8,095 psi , wet = true,
    loads = [uniform(q*2 ft),point(load(D = 1 kip), 4 ft)])  # Header
```
"""
CODE = "---\ncodes: ibc-2024\n---\n"


@pytest.fixture
def ask(tmp_path):
    desk = Desk(Office())
    return lambda method, text, **more: getattr(desk, method)(tmp_path / "s.md", "t", text, **more)


@pytest.mark.parametrize(
    ("edit", "old", "new"),
    [
        ((["length"], "14", "number", "ft"), "12'-6\"", "14 ft"),
        ((["length"], "L + 6 in", "number", "ft"), "12'-6\"", "L + 6 in"),
        ((["length"], "10'-3\"", "number", "ft"), "12'-6\"", "10'-3\""),
        ((["size"], "#5, (2x12", "text"), '"2x10 (#2, dry)"', '"#5, (2x12"'),
        ((["size"], "=usual", "text"), '"2x10 (#2, dry)"', "usual"),
        ((["f'_c"], "3,000", "number", "psi"), "8,095 psi", "3000 psi"),
        ((["wet"], ""), ", wet = true", ""),
        ((["f'_c"], ""), "f'_c = 8,095 psi , ", ""),
        ((["length"], ""), "length=12'-6\",  ", ""),
        ((["l_b"], "3; 5 1/2", "list", "in"), "4 ft)]", "4 ft)],\n    l_b = [3 in, 5 1/2 in]"),
        ((["P", "D"], "2", "number", "kip"), "4 ft)]", "4 ft)], P = load(D = 2 kip)"),
        ((["loads", 1, 1], "5", "number", "m"), "4 ft", "5 m"),
        ((["loads", 1, 0, "L"], "2", "number", "kip"), "1 kip", "1 kip, L = 2 kip"),
        ((["loads", 1, 0, "D"], ""), "load(D = 1 kip)", "?"),
        ((["loads", 1, 0], "B2.R_1", "load"), "load(D = 1 kip)", "B2.R_1"),
        ((["loads", 0], ""), "uniform(q*2 ft),", ""),
        ((["loads", 2], "couple(?, ?)"), "4 ft)", "4 ft), couple(?, ?)"),
        ((["#"], "Door header"), "# Header", "# Door header"),
        ((["#"], ""), "  # Header", ""),
    ],
)
def test_an_edit_changes_only_the_text_of_its_value(edit, old, new):
    assert CALL.count(old) == 1
    assert edited(CALL, "B1", *edit) == CALL.replace(old, new)


@pytest.mark.parametrize(
    "value", ["(2", "2)", "a)*(b", "1, 2", "1,5", "2 # x", '"a', "x = 2", "2,"]
)
def test_half_a_value_does_not_spill_into_its_call(value):
    with pytest.raises(CalcError):
        edited(CALL, "B1", ["loads", 1, 1], value, "number", "ft")


def test_a_case_has_its_own_call():
    text = CALL + CALL.replace("```calc", "```calc case=wide")
    assert edited(text, "wide.B1", ["wet"], "false") == CALL + text[len(CALL) :].replace(
        "true", "false"
    )


def controls(fields):
    for field in fields:
        yield field
        yield from controls(
            field.get("rows", []) + field.get("figures", []) + field.get("shares", [])
        )


def test_a_form_has_a_control_for_each_kind_of_input(ask):
    first = 'length = 9 ft, species = "DF-L", grade = "No.2", size = "4x12", l_u = 0, l_b = 3 in'
    text = f"""{CODE}```calc
B1 = design.wood_beam({first}, member = "floor", loads = [uniform(load(L = 0.1 klf))])
B2 = design.wood_beam(length = 4 m, loads = [point(?, 2 ft)])
```"""
    found = {tuple(c["path"]): c for c in controls(ask("form", text, key="B2")["fields"])}
    assert [found["length",][key] for key in ("kind", "value", "unit")] == ["number", "4", "m"]
    assert found["species",]["kind"] == "choice" and found["wet",]["kind"] == "truth"
    assert ["2x10", ""] in found["size",]["options"]
    assert [name for name, _ in found["loads", 0, 0]["options"]] == ["B1.R_1", "B1.R_2"]
    assert found["loads", 0, 0, "S"]["unit"] == "lb"
    ratios = ask("form", text.replace("B2 =", "# "), key="B1")["ratios"]
    # f_v = 1.5 V/A against 180 psi, with 9.57 plf of its own weight.
    shear = 1.5 * (100 + 9.57) * 4.5 / (3.5 * 11.25) / 180
    assert float(next(r for r in ratios if r["title"] == "Shear")["ratio"]) == pytest.approx(
        shear, 0.01
    )


CHAIN = f"""{CODE}```calc
w = load(L = 100 plf)
B1 = design.wood_beam(length = 9 ft, species = "DF-L", grade = "No.2", sizes = "4x", l_u = 0,
    l_b = 3 in, member = "floor", loads = [uniform(w)])
P1 = design.wood_post(height = 9 ft, species = "DF-L", grade = "No.1", size = "6x6", P = B1.R_1)
```"""


@pytest.mark.parametrize(
    ("old", "new", "sound"),
    [
        ("w = ", "x = 1 ft + 1 lb\nw = ", ["B1", "P1"]),
        ("w = ", "x = (\n```\n```calc\nw = ", ["B1", "P1"]),
        ("height = 9 ft, ", "", ["B1"]),
        ("height = 9 ft", "height = 90 kip", ["B1"]),
        ("P = B1.R_1", "P = B1.R_1, wett = true", ["B1"]),
        ("l_u = 0", "l_u = 0, self_wieght = false", []),
        ("l_u = 0", "l_u = 0, K_cr = 9", []),
        ("100 plf", "100 plff", []),
        ("w = ", "w = load(L = 900 plf)\nw = ", []),
    ],
)
def test_beside_an_error_only_a_member_that_is_clear_of_it_has_ratios(ask, old, new, sound):
    whole = {key: ask("form", CHAIN, key=key)["ratios"] for key in ("B1", "P1")}
    text = CHAIN.replace(old, new)
    assert all(whole.values()) and ask("solve", text, tried={})["verdict"]["tone"] == "error"
    for key, ratios in whole.items():
        assert ask("form", text, key=key)["ratios"] == (ratios if key in sound else [])


def test_a_form_starts_with_the_usual_inputs_and_marks_those_that_are_needed(ask):
    text = f"{CODE}```calc\nF1 = design.pad_footing(c = 6 in)\nP1 = design.wood_post()\n```"
    fields = ask("form", text, key="F1")["fields"]
    main, needed = ({f["name"] for f in fields if f[key]} for key in ("main", "needed"))
    assert {"P", "V", "M", "B", "sizes", "q_a"} < main and not main & {"P_u", "S_DS", "h_p"}
    assert {"P", "h"} <= needed and not needed & {"c", "V", "L"}


def test_every_member_and_provision_can_be_added_and_has_a_form(ask):
    text = sheet_text("x = 1")
    catalogue = ask("catalogue", text)
    assert {f"design.{name}" for name in shipped()} < {entry["callee"] for entry in catalogue}
    for entry in catalogue:
        added = ask("add", text, at=0, callee=entry["callee"], mark=entry["mark"])
        form = ask("form", added["text"], key=added["key"])
        assert form["title"] == entry["title"] and form["fields"], entry
        assert "under codes" in added["said"]


@pytest.mark.parametrize(
    "sheet", [*EXAMPLES.glob("*.md"), *(ROOT / "app/starters").glob("*.md")], ids=lambda p: p.stem
)
def test_a_form_sent_back_as_it_came_changes_no_value(sheet):
    desk, text = Desk(Office()), sheet.read_text("utf-8")
    for key, *_ in desk.solve(sheet, "t", text, {})["calls"]:
        for own in controls(desk.form(sheet, "t", text, key)["fields"]):
            if own.get("value", "") not in ("", "0") and own.get("given", True):
                unit = "" if own.get("formula") else own.get("unit", "")
                again = edited(text, key, own["path"], own["value"], own["kind"], unit)
                assert bare(again) == bare(text), (key, own["path"])


@pytest.mark.parametrize("member", shipped())
def test_every_member_can_be_filled_in_through_its_form(ask, member):
    """A sample call of it is typed again, control by control, into an empty one."""
    pages = (page.read_text("utf-8") for page in (shipped()[member], *ROOT.glob("docs/mem*.md")))
    sheets = [each for page in pages for each in re.findall(r"(?s)````markdown\n(.*?)````", page)]
    files = [*ROOT.glob("app/starters/*.md"), EXAMPLES / "house.md"]
    sheets += [file.read_text("utf-8") for file in files]
    example = re.search(r"For example, `.*?(design\..*?)`", shipped()[member].read_text("utf-8"))
    sheets.append(f"{CODE}```calc\nA1 = {example[1]}\n```\n")
    text = next(sheet for sheet in sheets if f"design.{member}(" in sheet)
    call = next(call for call in Source(text).calls() if call.callee == f"design.{member}")
    wanted = ask("form", text, key=call.key)
    text = text[: call.opening + 1] + text[call.closing :]
    offered = {field["name"] for field in ask("form", text, key=call.key)["fields"]}
    for field in (field for field in wanted["fields"] if field["given"]):
        assert field["name"] in offered
        for own in controls([field]):
            if "word" in own:
                blanks = ", ".join("?" * len(own["figures"]))
                text = edited(text, call.key, own["path"], f"{own['word']}({blanks})")
            elif own.get("value") and not own.get("shares"):
                unit = "" if own.get("formula") else own.get("unit", "")
                text = edited(text, call.key, own["path"], own["value"], own["kind"], unit)
    assert ask("form", text, key=call.key)["ratios"] == wanted["ratios"] != []


def test_an_input_that_names_a_member_offers_those_that_fit(ask):
    fields = ask("form", (EXAMPLES / "house.md").read_text("utf-8"), key="Y1")["fields"]
    above = next(field for field in fields if field["name"] == "above")
    assert (above["value"], [key for key, _ in above["options"]]) == ("Y2", ["Y2", "X2", "X1"])


def bare(text):
    return "".join(Source(text).code.split()).replace(",", "")


@pytest.mark.parametrize(
    ("front", "wanted"),
    [
        ("", "---\ncodes:\n  iebc: iebc-2024\n---\n"),
        ("---\ntitle: A\n---\n", "title: A\ncodes:\n  iebc: iebc-2024\n---"),
        (
            "---\ncodes: ibc-2021 # Ours\n---\n",
            "codes: # Ours\n  ibc: ibc-2021\n  iebc: iebc-2024\n",
        ),
        ("---\ncodes:\n    a: asce7-16\n---\n", "codes:\n    iebc: iebc-2024\n    a: asce7-16\n"),
        ("---\ncodes: {a: asce7-16}\n---\n", "codes: {iebc: iebc-2024, a: asce7-16}\n"),
    ],
)
def test_a_provision_of_another_standard_brings_its_edition(ask, front, wanted):
    text = front + "```calc\nx = 1\n```\n"
    callee = next(e["callee"] for e in ask("catalogue", text) if e["callee"].startswith("iebc."))
    added = ask("add", text, at=text.index("x ="), callee=callee, mark="old")["text"]
    assert wanted in added and f"x = 1\nold = {callee}()\n" in added


def test_a_new_provisions_checks_count_and_its_mark_must_be_free(ask):
    text = CODE + CALL
    added = ask("add", text, at=text.index("wet ="), callee="aci.anchor", mark="rod")["text"]
    assert added == text.replace("# Header\n", "# Header\nrod = aci.anchor()\ncheck rod\n")
    assert "rod = aci.anchor()\nN_sa = rod.N_sa\n" in edited(added, "rod", ["="], "N_sa", "result")
    with pytest.raises(CalcError, match="taken"):
        ask("add", text, at=0, callee="aci.anchor", mark="B1")


def test_tried_values_are_kept_where_they_are_typed(ask):
    text = f"""{CODE}```calc
P = 1,200 lb -> kip   # Load
B1 = design.wood_beam(length = 9 ft, species = "DF-L", grade = "No.2", size = "4x12", l_u = 0,
    l_b = 3 in, wet = false, member = "floor", loads = [point(load(L = P), 4 ft)])
```"""
    tried = {"P": "2 kip", "B1.size": "4x10", "B1.wet": "yes", "B1.loads.x_1": "3 ft"}
    wanted = text
    for old, new in [("1,200 lb", "2 kip"), ("4x12", "4x10"), ("false", "true"), ("4 ft", "3 ft")]:
        wanted = wanted.replace(old, new)
    assert ask("keep", text, tried=tried) == wanted


def test_a_value_of_another_file_is_not_kept_here(ask, tmp_path):
    write(tmp_path / "other.md", sheet_text("x = 1"))
    with pytest.raises(CalcError, match="not typed in this file"):
        ask("keep", sheet_text("y = x", front="include: other.md\n"), tried={"x": "2"})


def test_cells_from_a_spreadsheet_become_a_table_and_then_more_rows():
    text = sheet_text("W = 0\ntable_1 = 1")
    text = Source(text).with_table(text.index("W ="), "Level\tw [kip]\r\nSecond\t1,140\r\n")
    text = Source(text).with_table(text.index("Second"), '"Roof\nand plant"\t105\r\n')
    solved = calcbook.loads(text.replace("W = 0", "W = sum(table_2.w)")).solve()
    assert solved["W"].m_as("kip") == pytest.approx(1245)


def test_cells_with_no_headings_are_refused_and_lose_no_row():
    with pytest.raises(CalcError, match="figure in their first row"):
        Source(sheet_text("W = 0")).with_table(0, "J1\t12\r\nJ2\t14\r\n")
