"""Completion, hover, marks and the verdict. In a sheet here, | is where the cursor is."""

import pytest

from calcbook.workbench.desk import Desk, Office

HEAD = """---
codes: ibc-2024
---
```calc
V = 110 mph   # Wind speed [Fig. 26.5-1]
floor = load(D = 15 psf, L = 40 psf)
wind = asce7.solid_sign(V = V, exposure = "C", B = 8 ft, s = 5 ft, h = 12'-6")
F = wind.F_design
B1 = design.wood_beam(length = 12 ft, species = "DF-L", grade = "No.2", size = "4x12", l_u = 0,
    l_b = 3 in, member = "floor", loads = [uniform(floor*2 ft)])
"""


@pytest.fixture
def asked(tmp_path):
    desk = Desk(Office())

    def ask(method, line, head=HEAD):
        before, _, after = f"{head}{line}\n```\n".partition("|")
        more = {"tried": {}} if method in ("solve", "warnings") else {"at": len(before)}
        return getattr(desk, method)(tmp_path / "s.md", "tab", before + after, **more)

    return ask


@pytest.mark.parametrize(
    ("line", "value", "said"),
    [
        ("x = 2*V|", "V", "110 mph"),
        ("x = sq|", "sqrt(", "sqrt(x)"),
        ("x = floor.|", "floor.L", "40 psf"),
        ("x = B1.|", "B1.R_1", "L = 480 lb"),
        ("x = wind.|", "wind.q_z", "Velocity pressure"),
        ("x = as|", "asce7.", "ASCE 7-22"),
        ("x = aci.|", "aci.anchor(", "nchor"),
        ("x = design.wood_|", "design.wood_beam(", "Wood beam"),
        ("x = design.wood_beam(|", "length = ", "Whole length on plan"),
        ("x = design.wood_beam(length = 2 ft,\n    K|)", "K_cr = ", "Default: 1"),
        ('x = design.wood_beam(species = "D|', '"DF-L"', ""),
        ('x = design.wood_beam(size = "|', '"2x10"', ""),
        ("x = design.wood_beam(wet = |)", "true", ""),
        ("x = design.wood_beam(loads = [uniform(w), |])", "point(", "point(P, x)"),
        ("x = 3 k|", "kip", "unit"),
        ("x = F -> |", "kN", "unit"),
    ],
)
def test_completion_offers(asked, line, value, said):
    offers = {offer["value"]: offer for offer in asked("complete", line)}
    assert said in " ".join(offers[value].values())


def test_completion_needs_no_solving(tmp_path):
    text = f"{HEAD}x = B1.\n```\n"
    offers = Desk(Office(), solves=False).complete(tmp_path / "s.md", "tab", text, len(HEAD) + 7)
    assert "B1.R_1" in [offer["value"] for offer in offers]


def test_completion_leaves_out_what_cannot_stand_there(asked):
    def offered(line):
        return {offer["value"] for offer in asked("complete", line)}

    assert offered("x = design.wood_beam(length = 2 |") == {"ft", "in", "mm", "m"}
    assert "length = " not in offered("x = design.wood_beam(length = 2 ft, |")
    assert not offered("x = 1  # The spe|") | offered("x = 12|") | offered("```\nProse V|\n```calc")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("x = |V", ["V = 110 mph", "Wind speed", "Fig. 26.5-1"]),
        ("x = wind.q_|z", ["wind.q_z = ", "psf", "ASCE 7-22 Eq. 26.10-1"]),
        ("x = floor.|L", ["floor.L = 40 psf"]),
        ("x = asce7.solid_|sign(V = 90 mph)", ["solid sign", "Sec. 29.3"]),
        ("x = design.wood_beam(K_|cr = 2)", ["Creep factor", "Default: 1"]),
        ("x = |V + unknown", ["V = 110 mph"]),
        ("```\n```calc case=storm\nV = 150 mph\nx = |V", ["storm.V = 150 mph"]),
    ],
)
def test_hovering_gives_a_value_and_its_clause(asked, line, words):
    text = asked("hover", line)["text"]
    assert [each for each in words if each not in text] == []


def test_a_value_that_rests_on_an_error_is_not_shown_from_an_earlier_text(asked):
    assert "F = " in asked("hover", "x = |F")["text"]
    assert asked("hover", "x = |F", HEAD.replace("110 mph", "110 mhp")) is None


@pytest.mark.parametrize(
    ("line", "typed", "fix"),
    [
        ("x = 3 fet", "fet", "feet"),
        ("x = 2*flor", "flor", "floor"),
        ("x = 2*nothing", "nothing", None),
    ],
)
def test_an_error_has_its_span_and_its_mend(asked, line, typed, fix):
    solved = asked("solve", line)
    (mark,) = solved["marks"]
    assert ((HEAD + line)[slice(*mark["span"])], mark.get("fix")) == (typed, fix)
    assert solved["verdict"] == {"tone": "error", "text": "1 error", "warnings": 0}


def test_the_verdict_names_what_governs_and_counts_the_warnings(asked):
    assert "warnings" not in asked("solve", "")["verdict"]
    passing = asked("warnings", "")["verdict"]
    assert (passing["tone"], passing["mark"], passing["warnings"]) == ("pass", "B1", 0)
    solved = asked("warnings", "P = 3 kip\ncheck P <= 2 kip  # Post\ny = sin(5)")
    verdict = solved["verdict"]
    assert (verdict["tone"], verdict["governs"], verdict["ratio"]) == ("fail", "Post", "1.500")
    assert verdict["warnings"] == 1 and solved["marks"][0]["where"] == "Line 13"


def test_an_unmet_figure_is_no_pass(asked):
    verdict = asked("solve", "expect V = 90 mph")["verdict"]
    assert (verdict["tone"], verdict["text"]) == ("fail", "Expected figures NOT met")


def test_a_fence_that_is_not_closed_yet_has_completion(tmp_path):
    text = f"{HEAD}P1 = design.wood_post("
    offers = Desk(Office()).complete(tmp_path / "s.md", "tab", text, len(text))
    assert "height = " in [offer["value"] for offer in offers]


def test_pointing_at_a_mark_gives_what_governs_it(asked):
    verdict = asked("solve", "")["verdict"]
    assert verdict["mark"] == "B1"
    governs = verdict["governs"].removeprefix("B1: ")
    assert asked("hover", "check B|1")["text"] == f"B1: Wood beam\n{governs}: {verdict['ratio']} OK"
