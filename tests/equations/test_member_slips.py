"""Ordinary slips in members, footings and walls: none of them passes in silence."""

import pytest

from calcbook.engine.library.finding import Library
from helpers import printed, refusal, solved, value

LIBRARY = Library()
NDS = "nds-2018"
FIR = 'species = "DF-L", grade = "No.2"'
GLULAM = 'combination = "24F-V4", L = 10 ft'
CANTILEVER = f'beam({GLULAM}, b = 5.125 in, d = 12 in, loading = "cantilever_point", M = 23 kip*ft'
PANEL = 'shear_wall(load = "seismic", sheathing = "rated", t = 15/32 in, nail = "10d", s = 6 in'
SHEAR_WALL = f"{PANEL}, h = 8 ft, b = 8 ft"
PAD = "spread_footing(L = 7 ft, B = 7 ft, h = 20 in, P = 120 kip, q_a = 3000 psf"
BARS = "d = 16 in, c_1 = 16 in, f_c = 4000 psi, A_s_L = 3.52 in^2, A_s_B = 3.52 in^2"
WALL = (
    "retaining_wall(H = 9 ft, B = 6 ft, t_base = 1 ft, toe = 1 ft, t_stem = 10 in,"
    " gamma_soil = 120 pcf, gamma_a = 35 pcf, mu = 0.4"
)
POST = 'column(size = "6x10", l_e1 = 16 ft, P = 10 kip'
ANGLE = 'shape = "L4x4x1/2", F_y = 36 ksi'


def checked(code, call):
    """`call` lacks its closing bracket."""
    return solved(f"p = code.{call})\ncheck p", code, library=LIBRARY)


def test_a_glulam_cantilever_has_its_top_in_tension_whatever_the_sign():
    solution = checked(NDS, f"{CANTILEVER}, l_u = 0 ft")
    assert value(solution, "p.F_b", "psi") == pytest.approx(1850)
    assert [check.ok for check in solution.checks] == [False]


@pytest.mark.parametrize(
    ("code", "call", "mend", "name"),
    [
        (NDS, CANTILEVER, "l_u = 5 ft", "C_L"),
        (NDS, f"{POST}, F_c = 925 psi, E_min = 580000 psi", "C_fu_E = 1", "weaker_flat"),
        (NDS, "beam(b = 3.5 in, d = 9.5 in, F_b = 2600 psi, M = 13 kip*ft", "C_F = 1", "C_F"),
        (
            NDS,
            "column(b = 1.5 in, d = 3.5 in, F_c = 1875 psi, l_e1 = 0 ft, P = 9 kip",
            "C_F_c = 1",
            "C_F_c",
        ),
        (
            NDS,
            f'beam({GLULAM}, kind = "glulam", b = 12 in, d = 5.125 in, M = 9 kip*ft',
            "F_b = 1450 psi",
            "F_b",
        ),
        ("sdpws-2021", f"{SHEAR_WALL}, V = 2450 lb", "holddown_inside = false", "v_a"),
        ("aci318-19", f"{PAD}, gamma_soil = 120 pcf", "h_soil = 0 ft", "gamma_soil"),
    ],
)
def test_a_warning_stands_until_it_is_mended(code, call, mend, name):
    assert {note.name for note in checked(code, call).warnings} == {f"p.{name}"}
    assert not checked(code, f"{call}, {mend}").warnings


def test_a_wall_that_passes_with_either_hold_down_has_no_warning():
    """0.92 of 870 / 2.8 plf, over 8 ft, is 2287 lb."""
    assert not checked("sdpws-2021", f"{SHEAR_WALL}, V = 2280 lb").warnings
    assert checked("sdpws-2021", f"{SHEAR_WALL}, V = 2295 lb").warnings


@pytest.mark.parametrize(("factored", "warns"), [(85, True), (168, False)])
def test_a_factored_load_under_the_service_load(factored, warns):
    assert bool(checked("aci318-14", f"{PAD}, {BARS}, P_u = {factored} kip").warnings) == warns


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (f'beam({FIR}, size = "2x4", d = 9.25 in, M = 2200 lb*ft)', "larger than a 2x4"),
        (f'column({FIR}, size = "2x4", b = 3 in, l_e1 = 8 ft, P = 2 kip)', "plies"),
        (f'bearing({FIR}, size = "2x6", b = 12 in, l_b = 1.5 in, R = 9 kip)', "either face"),
        (
            'lateral(kind = "nail", D = 0.162 in, l_s = 1.5 in, l_m = 3.5 in, p = 1 in,'
            " G = 0.5, V = 130 lb)",
            "more than its penetration",
        ),
    ],
)
def test_wood_that_is_not_there_is_refused(call, words):
    assert words in refusal(f"p = code.{call}\ncheck p", NDS, library=LIBRARY)


@pytest.mark.parametrize(
    ("code", "call", "mend", "words"),
    [
        (NDS, f'beam({FIR}, size = "2x10", M = 1 kip*ft', "l_u = 4 ft", "sideways buckling"),
        ("sdpws-2015", f"{SHEAR_WALL}, V = 1 kip", "G = 0.42", "A lighter species"),
        ("ibc-2021", WALL, "P_E = 100 plf, h_E = 5 ft", "categories D to F"),
        (
            "aisc360-22",
            f'tension({ANGLE}, F_u = 58 ksi, connection = "partial", l = 9 in, P_u = 90 kip',
            "holes = 1, d_h = 13/16 in",
            "taken to be welded",
        ),
    ],
)
def test_an_assumption_is_stated_until_it_is_replaced(code, call, mend, words):
    for more, stated in (("", True), (f", {mend}", False)):
        text = printed(f"p = code.{call}{more})\ncheck p", code).replace("\n", " ")
        assert (words in text) == stated


@pytest.mark.parametrize(("lines", "stated"), [(1, False), (2, True)])
def test_welds_may_share_their_base_metal(lines, stated):
    call = f"fillet_weld(w = 1/4 in, l = 6 in, n = {lines}, t = 1/4 in, F_u = 58 ksi, R_u = 9 kip"
    assert any("both faces" in note.text for note in checked("aisc360-22", call).notes) == stated


STRINGER = 'species = "DF-L", grade = "No.1", size = "6x10"'


@pytest.mark.parametrize(
    ("call", "step", "figure"),
    [
        (f"column({STRINGER}, l_e1 = 16 ft", "F_cE2", 0.9 * 0.822 * 580000 / (192 / 5.5) ** 2),
        (f"column({STRINGER}, l_e1 = 16 ft", "F_cE1", 0.822 * 580000 / (192 / 9.5) ** 2),
        (f"column({STRINGER}, b = 9.5 in, d = 5.5 in, l_e1 = 16 ft", "F_cE1", 352.1),
        (f"column({STRINGER.replace('No.1', 'SS')}, l_e1 = 16 ft", "F_cE2", 391.2),
        (f"beam({STRINGER}, l_e = 200 in", "F_bE", 0.9 * 1.2 * 580000 * 5.5**2 / (200 * 9.5)),
        (f"beam({STRINGER}, b = 9.5 in, d = 5.5 in", "E_adj", 0.9 * 1600000),
        (f"beam({STRINGER}", "E_adj", 1600000),
    ],
)
def test_a_no_1_stringer_is_less_stiff_about_its_weak_axis(call, step, figure):
    solution = solved(f"p = code.{call})", NDS, library=LIBRARY)
    assert value(solution, f"p.{step}", "psi") == pytest.approx(figure, rel=2e-4)


@pytest.mark.parametrize(
    ("size", "species", "table"), [("2x10", "HF", "4A"), ("2x10", "SP", "4B"), ("6x10", "HF", "4D")]
)
def test_a_value_that_is_given_cites_the_table_that_it_replaces(size, species, table):
    call = f'p = code.beam(size = "{size}", F_v = 100 psi, species = "{species}", grade = "No.2")'
    assert solved(call, NDS).step("p.F_v").clause == f"Supplement Table {table}"
    assert solved(call.partition(", species")[0] + ")", NDS).step("p.F_v").clause == ""


def test_a_bolt_lists_group_action_until_its_factor_is_given():
    call = "bolt(D = 1/2 in, l_m = 3.5 in, l_s = 1.5 in, G_m = 0.5, G_s = 0.5, V = 100 lb"
    lists = (checked(NDS, call + more).unchecked for more in ("", ", C_g = 0.95"))
    assert [any("Group action" in each.title for each in titles) for titles in lists] == [1, 0]


@pytest.mark.parametrize(("depth", "warns"), [(4.5, True), (6, False)])
def test_glulam_of_under_four_laminations_is_warned_of(depth, warns):
    notes = checked(NDS, f"beam({GLULAM}, b = 3.125 in, d = {depth} in, M = 1 kip*ft").warnings
    assert any("four laminations" in note.text for note in notes) == warns


@pytest.mark.parametrize("code", ["aci318-14", "aci318-19"])
def test_a_hook_embedded_in_feet_for_inches(code):
    hook = "hook(d_b = 0.75 in, f_c = 3000 psi, l_provided = "
    (warning,) = checked(code, hook + "9 ft").warnings
    assert "feet for inches" in warning.text
    assert not checked(code, hook + "4 ft").warnings
