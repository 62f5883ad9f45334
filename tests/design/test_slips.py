"""Slips in a member's call that would pass in silence, and what its book must own to."""

from math import sqrt

import pytest
from steel_members import calls, warned

from calcbook.engine.errors import CalcError
from calcbook.reports.pages.book import run_report
from calcbook.reports.writers.text import to_text
from helpers import solved, value

FIR = {"species": '"DF-L"', "grade": '"No.2"'}
BEAM = {"length": "12 ft", "member": '"floor"', "l_b": "3.5 in", "held_down": "true"}
FLOOR = "[uniform(load(D = 100 plf, L = 200 plf))]"
STEEL = {"shape": '"W8x24"', "grade": '"A992"', "method": '"LRFD"'}
SOIL = {"c": "6 in", "B": "3 ft", "h": "14 in", "f_c": "2500 psi", "q_a": "1500 psf"}
wood_beam = calls("wood_beam", **BEAM, **FIR, size='"4x12"', l_u=0, loads=FLOOR)
steel_beam = calls("steel_beam", **BEAM, **STEEL, L_b=0, loads=FLOOR)
post = calls("wood_post", **FIR, height="6 ft", size='"4x6"', P="load(D = 4 kip)")
column = calls("steel_column", **STEEL, height="10 ft", ends='"pinned"', P="load(D = 4 kip)")
pad = calls("pad_footing", **SOIL, P="load(D = 4 kip)")
strip = calls("strip_footing", **SOIL)
pier = calls("pier", **SOIL)
WALL = {"height": "9 ft", "weight": "12 psf", "size": '"4x6"', "held_down": "true", **FIR}
studs = calls("stud_wall", **WALL, spacing="16 in", l_e2=0)
PANELS = {"sheathing": '"rated"', "t": "15/32 in", "nail": '"8d"', "s": "6 in"}
line = calls("wall_line", **WALL, **PANELS, V="load(W = 2 kip)", segments="[1.2 m, 2.4 m]")
RODS = {"d_a": "3/4 in", "rod_grade": '"F1554 36"', "h_ef": "9 in", "s": "12 in", "g": "12 in"}
PLATE = {"shape": '"W8x24"', "N": "15 in", "B": "15 in", "t_p": "1 in", "F_y": "36 ksi"}
plate = calls("base_plate", **RODS, **PLATE, f_c="3 ksi", N_c="4 ft", B_c="4 ft", h_c="14 in")
OVERHUNG = {"length": "13 ft", "supports": "[pin(0), pin(10 ft)]"}
SI = "codes: ibc-2024\nunits: si\n"


def book(solution):
    return " ".join(to_text(run_report(solution)).split())


def schedule(solution):
    return book(solution).partition("Schedule")[2].partition("Not checked")[0]


@pytest.mark.parametrize("beam", [wood_beam, steel_beam])
def test_the_schedule_gives_a_beams_longest_span(beam):
    supports = "[pin(2 ft), pin(11 ft), pin(25 ft)]"
    assert " 14 ft " in schedule(beam(length="28 ft", supports=supports))
    assert " 5 ft " in schedule(beam(length="5 ft", supports="[fixed(0)]"))
    assert " 4 m " in schedule(beam(length="4 m", front=SI))


def test_the_schedule_gives_a_wall_line_in_its_own_unit():
    assert " 3.6 m " in schedule(line(P="load(D = 2 kN/m)", front=SI))


def test_a_post_whose_top_is_free_buckles_about_its_weak_axis():
    crushing, euler = 1350 * 1.1 * 0.9, 0.822 * 580000 / (150 / 3.5) ** 2
    half = (1 + euler / crushing) / 1.6
    stress = crushing * (half - sqrt(half**2 - euler / crushing / 0.8))
    free = post(l_e1="150 in", P="load(D = 6 kip)", self_weight="false")
    assert value(free, "X.ratio_max") == pytest.approx(6000 / 19.25 / stress)
    assert value(free, "X.ratio_max") > 1
    assert value(post(l_e1="150 in", l_e2="6 ft", P="load(D = 6 kip)"), "X.ratio_max") < 1


@pytest.mark.parametrize("beam", [wood_beam, steel_beam])
def test_a_beam_owns_to_partial_snow_and_to_point_loads(beam):
    snow = "[uniform(load(D = 50 plf, S = 90 plf))]"
    assert "only some of the spans" in book(beam(**OVERHUNG, loads=snow))
    assert "only some of the spans" not in book(beam(**OVERHUNG)) + book(beam(loads=snow))
    assert "under point loads" in book(beam())


@pytest.mark.parametrize(("shape", "grade"), [("C10x15.3", "A36"), ("HSS8x4x1/4", "A500 C")])
def test_a_web_that_is_not_checked_for_bearing_is_listed(shape, grade):
    assert "walls at the supports" in book(steel_beam(shape=f'"{shape}"', grade=f'"{grade}"'))
    assert "walls at the supports" not in book(steel_beam())


@pytest.mark.parametrize("beam", [wood_beam, steel_beam])
@pytest.mark.parametrize("supports", [{}, OVERHUNG])
@pytest.mark.parametrize("shares", ["D = -90 plf", "D = 90 plf, L = -40 plf", "S = -9 plf"])
def test_a_gravity_load_that_lifts_a_beam(beam, supports, shares):
    assert "check its sign" in warned(beam(**supports, loads=f"[uniform(load({shares}))]"))


def test_an_overhang_that_lifts_its_support_is_no_slip():
    beam = 'B = design.wood_beam(length = 13 ft, supports = [pin(0), pin(10 ft)], size = "4x12",'
    beam += ' species = "DF-L", grade = "No.2", l_u = 0, l_b = 3 in, member = "floor",'
    beam += " loads = [uniform(load(D = 90 plf)), point(load(L = 500 lb), 13 ft)])"
    assert not post(before=beam, P="B.R_1").warnings


@pytest.mark.parametrize("member", [post, column, plate, pad, pier, strip, studs, line])
def test_a_gravity_load_that_pulls(member):
    unit = "plf" if member in (strip, studs, line) else "lb"
    loads = f"load(D = 900 {unit}, S = one_of(even = {{0}} {unit}, drifted = {{0}} {unit}))"
    assert not member(P=loads.format(300)).warnings
    assert " is positive" in warned(member(P=loads.format(-300)))
    assert " is positive" in warned(member(P=f"load(D = 900 {unit}, L = -300 {unit})"))


@pytest.mark.parametrize(
    ("member", "slip", "words"),
    [
        (wood_beam, {"length": "12 in"}, "Check its unit"),
        (steel_beam, {"L_b_bottom": "10 in"}, "under a foot"),
        (steel_beam, {"l_b": None, "l_b_by_support": "[4 ft, 4 ft]"}, "Check its unit"),
        (column, {"L_b": "10 in"}, "under a foot"),
        (post, {"E_min": "1600 ksi"}, "looks like E"),
        (post, {"species": '"SPF"', "E_min": "1200 ksi"}, "looks like E"),
    ],
)
def test_a_slip_is_warned_of(member, slip, words):
    assert words in warned(member(**slip))


@pytest.mark.parametrize(
    ("member", "slip"),
    [
        (wood_beam, {"E": "1600000 ksi"}),
        (wood_beam, {"F_v": "180 ksi"}),
        (wood_beam, {"F_c_perp": "625 MPa"}),
        (wood_beam, {"T_a": "450 kip"}),
        (post, {"F_c": "1350 ksi"}),
        (pad, {"V": "load(W = 1 kip)", "M": 0, "mu": 0.3, "h_p": "1 ft", "S_lat": "150 psi/ft"}),
    ],
)
def test_a_strength_in_the_wrong_unit_is_refused(member, slip):
    with pytest.raises(CalcError, match="must be at most"):
        member(**slip)


def test_the_long_bars_of_a_wide_pad_are_no_slip():
    assert not pad(B="10 ft", h="18 in", bar='"#6"', n=12, hooked="true").warnings


@pytest.mark.parametrize("code", ["ibc-2021", "ibc-2024"])
def test_the_criteria_state_the_earthquake_on_a_nonbuilding_structure(code):
    quake = "q = asce7.nonbuilding(S_DS = 0.9, I_e = 1.25, T = 0.04 s, W = 4 kip)"
    text = book(pad(before=quake + "\nF = q.V", front=f"codes: {code}\n"))
    row = text.partition("Design criteria")[2].partition("Earthquake")[2]
    assert "S_DS = 0.9" in row
    assert "C_s = 0.3375" in row


@pytest.mark.parametrize(
    ("loads", "words"),
    [("[]", "the list of loads is empty"), ("[uniform(40 psf)]", "the distributed load must be")],
)
def test_a_fault_in_the_loads_is_told_in_the_terms_of_the_call(loads, words):
    with pytest.raises(CalcError, match=words):
        wood_beam(loads=loads)


def test_a_member_shows_its_results_in_the_units_of_the_sheet():
    call = "F = design.pad_footing(P = load(D = 60 kN), c = 200 mm, B = 1.5 m, h = 400 mm,"
    call += " f_c = 20 MPa, q_a = 100 kPa)"
    solution = solved(call, front="codes: ibc-2024\nunits: si\n")
    assert [solution.step(name).unit.text for name in ("F.R", "F.q_max")] == ["kN", "kPa"]
