"""Beams on a sheet. Expected values are published, or from the handbooks' closed forms."""

import json
import re

import pytest

from calcbook.engine.analysis.diff import Difference
from calcbook.engine.analysis.trace import Trace
from calcbook.engine.errors import CalcError
from calcbook.engine.library.finding import Library
from helpers import EXAMPLES, command, printed, refusal, sheet_text, solved, value, write

SIMPLE = """L = 20 ft
w = 2 klf
I = 500 in^4
b = statics.beam(length = L, supports = [pin(0), pin(L)], E = 29000 ksi,
    I = I, loads = [uniform(w)])
"""
TWO_SPANS = "length = 40 ft, supports = [pin(0), pin(20 ft), pin(40 ft)]"
ONE_SPAN = "length = 20 ft, supports = [pin(0), pin(20 ft)]"
SAG = 5 * (2 / 12) * 240**4 / (384 * 29000 * 500)


def combined(arguments, more="", spans=ONE_SPAN, method="strength"):
    call = f"{spans}, {arguments}, combinations = code.{method}_combinations"
    return f"b = statics.beam({call})\n{more}"


@pytest.mark.parametrize(
    ("call", "results"),
    [
        pytest.param(
            """length = 163.5 in, supports = [pin(2 in), pin(161.5 in)], E = 1600 ksi,
            I = 48.53 in^4, combinations = code.allowable_combinations,
            D = [uniform(4.9 plf, 1.25 in, 162.25 in), uniform(16 plf), point(29 lb, 61 in),
                 point(21 lb, 108 in)],
            L_r = [uniform(21.33 plf), point(37 lb, 61 in), point(26 lb, 108 in)]""",
            "D.R[1] = 167 lb; L_r.R[2] = 176 lb; R_max[2] = 343 lb; M_max = 1200 lb*ft;"
            " L_r.Delta = 0.254 in; Delta = 0.491 in",
            id="a Forte report, with E and I inferred",
        ),
        pytest.param(
            """length = 86 in, supports = [pin(13.5 in), pin(72.5 in)], E = 30000 ksi,
            I = 490.87 in^4, loads = [point(26000 lb, 0), point(26000 lb, 86 in)]""",
            "M / 98.175 in^3 = 3575.3 psi; Delta_at(43 in) = -0.01037 in",
            id="STAAD.Pro verification example, after Timoshenko",
        ),
        pytest.param(
            """length = 3 m, supports = [fixed(0), pin(3 m)],
            loads = [point(8 kN, 1.5 m), uniform(6 kN/m)]""",
            "R[2] = 9250 N; V = 16750 N; M_min = -11250 N*m",
            id="Hibbeler, Mechanics of Materials, Ex. 12.21",
        ),
        pytest.param(
            """length = 11 m, supports = [pin(0), pin(4 m), pin(8 m), pin(11 m)],
            loads = [couple(8 kN*m, 2 m), uniform(2 kN/m, 4 m, 8 m), point(6 kN, 9 m)]""",
            "M_at(4 m) = -1692.3 N*m; M_at(8 m) = -3230.7 N*m",
            id="MATHalino, Problem 826",
        ),
        pytest.param(
            f"""{TWO_SPANS}, D = [uniform(1 klf)], L = [uniform(2 klf)],
            combinations = code.strength_combinations""",
            "M_max = 155.57 kip*ft; M_min = -220 kip*ft; R_max[2] = 110 kip; R_min[1] = 5 kip;"
            " L.R[1] = 15 kip; L.R_1_max = 17.5 kip; L.M_max = 76.56 kip*ft; x_M_min = 20 ft",
            id="the three-moment equation",
        ),
    ],
)
def test_published_beams(call, results):
    expects = "".join(f"\nexpect b.{result.strip()}" for result in results.split(";"))
    solution = solved(f"b = statics.beam({call}){expects}", "asce7-16")
    assert [expect.name for expect in solution.expects if not expect.ok] == []


def test_peaks_are_exact():
    solution = solved(SIMPLE.replace("uniform(w)", "linear(0, w, 0, L)"))
    assert value(solution, "b.x_M", "ft") == pytest.approx(20 / 3**0.5, rel=1e-13)
    assert value(solution, "b.M", "kip*ft") == pytest.approx(2 * 400 / 9 / 3**0.5, rel=1e-13)
    place = 20 * (1 - (8 / 15) ** 0.5) ** 0.5
    assert value(solution, "b.x_Delta", "ft") == pytest.approx(place, rel=1e-12)
    assert value(solution, "b.M_min", "kip*ft") == 0


def test_twenty_patterned_spans():
    """Far from the ends, alternate spans give wL²/12, and the worst support (1 + √3)/24 wL²."""
    supports = ", ".join(f"pin({10 * i} ft)" for i in range(21))
    spans = f"length = 200 ft, supports = [{supports}]"
    solution = solved(combined("L = [uniform(1 klf)]", "", spans), "asce7-16")
    found = [value(solution, f"b.L.M_{end}_by_span[10]", "kip*ft") for end in ("max", "min")]
    assert found == pytest.approx([100 / 12, -100 * (1 + 3**0.5) / 24], rel=1e-4)


@pytest.mark.parametrize(
    ("pattern", "load", "patterned"),
    [("true", "L", True), ("false", "L", False), ("[]", "L", False), ("true", "S", False)]
    + [(typed, "S", True) for typed in ("[L, S]", '["S"]', '"S"', "S")],
)
def test_pattern(pattern, load, patterned):
    calc = combined(f"{load} = [uniform(1 klf)], pattern = {pattern}", spans=TWO_SPANS)
    expected = 1.6 * 400 * (49 / 512 if patterned else 9 / 128)
    assert value(solved(calc, "asce7-16"), "b.M_max", "kip*ft") == pytest.approx(expected)


@pytest.mark.parametrize("code", ["asce7-05", "asce7-10", "asce7-16", "asce7-22"])
@pytest.mark.parametrize("method", ["strength", "allowable"])
@pytest.mark.parametrize("sizes", [(3, 5, 2, 4, 1, 6, -9, 7), (1, -2, 9, 3, -4, 2, 1, 30)])
def test_a_beam_and_the_provision_take_the_same_table(code, method, sizes):
    loads = dict(zip(["D", "L", "L_r", "S", "R", "W", "W_rev", "E"], sizes, strict=True))
    settings = "S_DS = 1.2" + ", f_1 = 0.5" * (method == "strength")
    spread = ", ".join(f"{name} = [uniform({size} klf)]" for name, size in loads.items())
    ends = ", ".join(f"{name} = {10 * size} kip" for name, size in loads.items())
    provision = f"p = code.{method}_combinations({ends}, {settings})"
    calc = combined(f"{spread}, {settings}, E = 1 ksi, I = 1 in^4", provision, method=method)
    solution = solved(calc, code)
    for end in ("max", "min"):
        expected = value(solution, f"p.U_{end}", "kip")
        assert value(solution, f"b.R_1_{end}", "kip") == pytest.approx(expected)


def test_lists_by_combination_carry_their_own_duration():
    loads = "D = [uniform(1 klf)], L = [uniform(2 klf)], W = [uniform(1 klf)], W_rev = []"
    solution = solved(combined(loads, method="allowable"), "asce7-16")
    names = ("combinations", "briefest", "factor.L")
    rows = [*zip(*(solution.step(f"b.{name}").value for name in names), strict=True)]
    assert {("D", "D", 0), ("D + L", "L", 1), ("D + 0.75L + 0.45W", "W", 0.75)} <= {*rows}
    assert not any("-" in name for name, *_ in rows)
    assert solution.step("b.M_by_combination").magnitude[:2] == pytest.approx([50, 150])
    assert solution.step("b.governs.M").value == "D + L"


def test_the_editions_notes_are_given():
    loads = "D = [uniform(9 klf)], W = [uniform(1 klf)], E = [point(1 kip, 5 ft)]"
    notes = solved(combined(loads), "asce7-16").notes
    assert [(note.warns, note.text[:24]) for note in notes] == [
        (True, "The vertical seismic eff"),
        (False, "The wind load is taken t"),
    ]


OWN = """[ultimate]
title = "Ultimate"
inputs.G = { meaning = "Permanent", units = ["kN"], default = 0 }
inputs.Q = { meaning = "Imposed", like = "G", default = 0 }
inputs.H = { meaning = "Earth", like = "G", default = 0 }
loads = { G.acts = "always", Q.patterned = true, H.resisting = 0.9 }
combinations.main = { title = "Main", factors = { G = 1.35, Q = 1.5, H = 1.6 } }
"""


def under_own_edition(tmp_path, keys, calc, head='standard = "Own"'):
    write(tmp_path / "edition.toml", f'id = "own"\ntitle = "Own"\n{head}')
    write(tmp_path / "loads.toml", keys)
    return solved(calc, "own", library=Library([tmp_path]))


def test_a_users_own_table(tmp_path):
    loads = "G = [uniform(2 klf)], Q = [uniform(1 klf)], H = [uniform(-1 klf)]"
    calc = f"b = statics.beam({TWO_SPANS}, {loads}, combinations = code.ultimate)"
    solution = under_own_edition(tmp_path, OWN, calc)
    assert value(solution, "b.R_1_max", "kip") == pytest.approx(7.5 * (2.7 - 0.9) + 1.5 * 8.75)
    assert value(solution, "b.R_1_min", "kip") == pytest.approx(7.5 * (2.7 - 1.6) - 1.5 * 1.25)
    assert solution.step("b.governs.R_max").value[0].endswith("Q on span 1, H resisting")


BY_USE = (
    OWN.replace("Q = 1.5", 'Q = "psi"')
    + """\
inputs.use = { meaning = "Use", choices = ["office", "store"] }
inputs.storeys = { meaning = "Storeys", default = 1 }
psi = { title = "Factor on the imposed load", expr = "by_use(use)" }
limits.low = { on = ["psi"], require = "storeys <= 4", text = "At most 4 storeys, not {storeys}" }
limits.light = { on = ["main_max"], require = "Q <= 3*G", text = "Q is at most 3 times G" }

[tables.by_use]
title = "By use"
rows = { title = "Use" }
cells = [["office", 1.5], ["store", 1.8]]
"""
)


def by_use(tmp_path, given):
    loads = f"G = [uniform(2 klf)], Q = [uniform(1 klf)]{given}, combinations = code.ultimate"
    return under_own_edition(tmp_path, BY_USE, f"b = statics.beam({ONE_SPAN}, {loads})")


@pytest.mark.parametrize(("use", "factor"), [("office", 1.5), ("store", 1.8)])
def test_a_factor_may_be_looked_up_in_a_table(tmp_path, use, factor):
    solution = by_use(tmp_path, f', use = "{use}"')
    assert value(solution, "b.M_max", "kip*ft") == pytest.approx((2.7 + factor) * 20**2 / 8)
    assert [note.text for note in solution.warnings] == [
        "This limit was not checked: Q is at most 3 times G."
    ]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ("", "needs use"),
        (', use = "shop"', 'must be one of "office" or "store"'),
        (', use = "store", storeys = 5', "At most 4 storeys, not 5"),
    ],
)
def test_the_inputs_of_the_combinations_are_held_as_in_a_call(tmp_path, given, words):
    with pytest.raises(CalcError, match=words):
        by_use(tmp_path, given)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ('U_L_max.expr = "1.2*D + 2*L"', "changes U_L_max, but not its table"),
        ('U_max.expr = "U_D"', "changes U_max"),
        ('W_rev = { title = "Reversed", like = "D", expr = "-W" }', "changes W_rev"),
        ('E_v.expr = "D + 1"', "E_v is not proportional to D"),
        ('combinations.U_D.factors.D = "if(D > 0, 1, 2)"', "depends on the size of D"),
    ],
)
def test_an_amendment_that_a_beam_cannot_follow_is_refused(tmp_path, keys, words):
    calc, keys = combined("D = [uniform(1 klf)]"), f"[strength_combinations]\n{keys}"
    with pytest.raises(CalcError, match=words):
        under_own_edition(tmp_path, keys, calc, 'extends = "asce7-16"')


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("pin(0), ", "", "unstable"),
        ("[pin(0), pin(L)]", "[]", "unstable"),
        ("pin(L)", "pin(21 ft)", "the support at 21 ft is off the beam"),
        ("pin(0)", "fixed(240 in)", "same place"),
        ("pin(0)", "slider(0)", "slider(0) is not a support"),
        ("pin(0)", "pin(3)", "must be a length"),
        ("uniform(w)", "point(1 kip, -1 in)", "off the beam"),
        ("uniform(w)", "uniform(w, 5 ft, 2 ft)", "ends before it starts"),
        ("uniform(w)", "uniform(w, 5 ft)", "uniform(w, from, to)"),
        ("uniform(w)", "uniform(40 psf)", "must be a force per length"),
        ("uniform(w)", "point(5 ft, 1 kip)", "must be a force"),
        ("uniform(w)", "couple(1 kip, 5 ft)", "must be a moment"),
        ("uniform(w)", "w", "w is not a load"),
        ("uniform(w)", "", "no load"),
        ("loads =", "D =", "needs combinations"),
        ("length = L, ", "", "needs length"),
        ("L = 20 ft", "L = 0 ft", "more than zero"),
        ("500 in^4", "0", "I must be more than zero"),
        ("500 in^4", "500 in^3", "length^4"),
        ("I = I,", "I = I, M = 1,", "takes no M"),
        ("I = I,", "I = I, I = I,", "given twice"),
        ("statics.beam", "statics.slab", "has no slab"),
        ("w = 2 klf", "w = 2 klf\ny = b.M_at(21 ft)", "off the beam"),
        ("w = 2 klf", "w = 2 klf\ny = b.M_at(3)", "a place is a length"),
        ("w = 2 klf", "w = 2 klf\ny = b.M_a(3 ft)", "like M_at"),
        ("w = 2 klf", "w = 2 klf\ny = b.held_down", "is not given"),
        ("w = 2 klf", "w = 2 klf\ncheck b", "no checks"),
        ("w = 2 klf", "w = b.V/L", "cycle"),
        ("I = I, loads = [uniform(w)])", "loads = [uniform(w)])\ny = b.Delta", "needs I"),
    ],
)
def test_a_faulty_beam_is_refused(old, new, words):
    assert words in refusal(SIMPLE.replace(old, new))


@pytest.mark.parametrize(
    ("arguments", "more", "words"),
    [
        ("Q = [uniform(1 klf)]", "", "no load called Q"),
        ("loads = [uniform(1 klf)]", "", "Say what type of load it is, like load(D = ...)"),
        ("D = 1 klf", "", "is not a load"),
        ("D = [uniform(1 klf)], pattern = [D]", "", "D is not a load that can be patterned"),
        ("D = [uniform(1 klf)], f_1 = 0.7", "", "must be one of"),
        ("D = [uniform(1 klf)]", "check b.R[1] <= 9 kip", "Combine it first"),
    ],
)
def test_faulty_loads_by_type_are_refused(arguments, more, words):
    assert words in refusal(combined(arguments, more), "asce7-16")


def test_uplift_is_a_warning_until_the_beam_is_held_down():
    call = "length = 9 ft, supports = [pin(0), pin(6 ft)], loads = [point(4 kip, 9 ft)]"
    (note,) = solved(f"b = statics.beam({call})").warnings
    assert "Uplift of 2 kip at support 1" in note.text
    assert not solved(f"b = statics.beam({call}, held_down = true)").warnings
    assert not solved(f"b = statics.beam({call.replace('kip, 9', 'kip, 6')})").notes


def test_its_words_stay_free_for_other_uses():
    solution = solved(f"point = 3 ft\nuniform(x) = 2*x\nstatics = uniform(point)\n{SIMPLE}")
    assert value(solution, "statics", "ft") == pytest.approx(6)


def test_its_functions_serve_as_any_other():
    more = """m = b.M_at([5 ft, L/2])
v(x) = diff(b.M_at(x), x)
V = v(5 ft)
area = integrate(b.V_at(x), x, 0, L/2)
d = maximum(b.Delta_at(x), x, 0, L)
solve b.M_at(z) = 75 kip*ft for z from 0 to L/2"""
    solution = solved(SIMPLE + more)
    assert solution.step("m").magnitude == pytest.approx([75, 100])
    assert value(solution, "V", "kip") == pytest.approx(10)
    assert value(solution, "area", "kip*ft") == pytest.approx(100)
    assert (solution.step("d").magnitude, solution.step("d").unit.text) == (
        pytest.approx(SAG),
        "in",
    )
    assert value(solution, "z", "ft") == pytest.approx(5)
    assert "M_at(" in printed(SIMPLE + more)


def test_solve_picks_a_section_for_strength_and_deflection():
    calc = SIMPLE.replace("I = 500 in^4", "I = s.I_x") + (
        "s = code.beam_flexure(shape = shape, F_y = 50 ksi, L_b = 0)\n"
        "solve b.M <= s.phiM_n and b.Delta <= L/LIMIT for shape from code.W_shapes()"
    )
    # They need Z = 26.7 in^3, and I = 124 or 372 in^4. Two shapes of 22 plf have the first.
    found = [solved(calc.replace("LIMIT", n), "aisc360-22").step("shape") for n in ("120", "360")]
    assert found[0].value in ("W12x22", "W14x22") and found[1].value == "W16x31"


def test_cases_and_set_values():
    calc = f"{SIMPLE}check b.M <= 120 kip*ft\n```\n```calc case=heavy\nw = 3 klf\nrecheck"
    solution = solved(calc, values={"b.length": "25 ft", "b.loads.w_1": "w"})
    moments = [value(solution, name, "kip*ft") for name in ("b.M_min", "heavy.b.M_min")]
    assert moments == pytest.approx([-25, -37.5])
    assert printed(calc).count("M = w * L^2 / 8") == 2
    assert "as a whole" in refusal(SIMPLE, values={"b.loads": "[uniform(1 klf)]"})


@pytest.mark.parametrize("name", ["b.Delta", "y"])
def test_influence(name):
    trace = Trace(solved(f"{SIMPLE}y = b.Delta_at(L/4)"), name)
    found = {i.step.key: i.elasticity for i in trace.influences if i.elasticity}
    assert found == pytest.approx({"L": 4, "w": 1, "I": -1, "b.E": -1}, abs=2e-3)


def test_diff_names_the_cause():
    def roots(old, new):
        return [c.key for c in Difference(solved(SIMPLE), solved(SIMPLE.replace(old, new))).roots]

    assert roots("2 klf", "3 klf") == ["w"]
    assert "b.M_min" in roots("pin(0)", "fixed(0)")


def test_sweeps_and_json(tmp_path):
    sheet = write(
        tmp_path / "a.md", sheet_text(f"{SIMPLE}y = b.M_at(8 ft)\ncheck b.M <= 60 kip*ft")
    )
    shown = ("--show", "b.M", "--show", "y", "--show", "b.R[2]")
    command("sweep", sheet, "--vary", "L=5 ft..20 ft step 5 ft", *shown, "-o", tmp_path / "a.csv")
    rows = (tmp_path / "a.csv").read_text("utf-8-sig").splitlines()[1:]
    assert "off the beam" in rows[0]
    assert [*map(float, rows[2].split(",")[:4])] == [15, 56.25, 56, 15]
    values = json.loads(command("run", sheet, "--json").stdout)["values"]
    assert (values["b.R"]["value"], values["b.R"]["unit"]) == ([20, 20], "kip")


def test_a_beam_runs_for_each_row(tmp_path):
    plot = "```\n```plot\nshow: b.M_at(x)\nvary: x = 0..L"
    write(tmp_path / "span.md", sheet_text(f"{SIMPLE}R = b.R[1]\ncheck b.M <= 90 kip*ft\n{plot}"))
    calc = f"""J = span(L = [10 ft, 20 ft])
check J
K = span(L = 8 ft)
y = K.b.M_at(2 ft)
expect y = 12 kip*ft
expect J.R = [10 kip, 20 kip]
expect J.b.M = [25 kip*ft, 100 kip*ft]
c = statics.beam({ONE_SPAN}, loads = [uniform([1 klf, 2 klf])])
expect c.R_1 = [10 kip, 20 kip]
expect c.M_at(10 ft) = [50 kip*ft, 100 kip*ft]"""
    sheet = write(tmp_path / "job.md", sheet_text(calc, front="parts:\n  span: span.md\n"))
    data = json.loads(command("run", sheet, "--json").stdout)
    assert [check["ok"] for check in data["checks"]] == [True, False]
    assert [expect["ok"] for expect in data["expects"]] == [True] * 9
    text = command("run", sheet).stdout
    assert text.count("M = w * L^2 / 8") == 3
    assert re.findall(r"greatest (\d+) kip\*ft at x = (\d+)", text) == [("100", "10"), ("16", "4")]


@pytest.mark.parametrize(
    ("supports", "load", "formula"),
    [
        ("pin(0), pin(L)", "uniform(w)", "w * L^2 / 8"),
        ("pin(0), pin(L)", "point(3 kip, L/2)", "P * L / 4"),
        ("fixed(0), fixed(L)", "uniform(w)", "-(w * L^2 / 12)"),
        ("fixed(L)", "uniform(w), uniform(1 klf)", "-(w * L^2 / 2)"),
        ("fixed(L)", "point(3 kip, 0)", "-P * L"),
        ("fixed(0)", "point(3 kip, L)", "-P * L"),
    ],
)
def test_a_familiar_beam_reads_as_in_the_handbooks(supports, load, formula):
    calc = SIMPLE.replace("pin(0), pin(L)", supports).replace("uniform(w)", load)
    text, solution = printed(calc), solved(calc)
    assert f"M = {formula} = " in text
    for name, step in (("R", "b.R_1"), ("M", "b.M"), ("Delta", "b.Delta")):
        block = re.search(rf"^{name} = [-(\w].*\n(?:= .*\n)*", text, re.MULTILINE)[0]
        assert block.strip().endswith(solution.step(step).shown())


@pytest.mark.parametrize(
    "supports", ["fixed(4 ft)", "pin(2 ft), pin(L)", "fixed(0), pin(7 ft), fixed(15 ft), pin(L)"]
)
def test_the_printed_equations_hold(supports):
    loads = "linear(w, -1 klf, 1 ft, 13 ft), couple(9 kip*ft, 11 ft), point(5 kip, L), uniform(w)"
    calc = SIMPLE.replace("pin(0), pin(L)", supports).replace("uniform(w)", loads)
    text, solution = printed(calc), solved(f"{calc}m = b.M_at(17 ft)\nd = b.Delta_at(17 ft)")
    answers = dict(re.findall(r"^([RMC]_\d) = (\S+)", text, re.MULTILINE)) | {"x": 17}

    def worked(formula):
        formula = re.sub(r"⟨(.*?)⟩\^(\d)", r"if(\1 > 0, (\1)^\2, 0)", formula)
        known = "".join(f"{name} = {figure}\n" for name, figure in answers.items())
        return value(solved(f"{known}y = {formula}"), "y")

    lines = [
        re.sub(r"^.*: | (Vertical|Moments|Deflection).*", "", row) for row in text.splitlines()
    ]
    equations = [row.split(" = ") for row in lines if re.match(r"[-\d. *]*[RMC]_\d", row)]
    assert len(equations) >= 4
    for left, right, *_ in (sides for sides in equations if "kip" not in sides[1]):
        assert worked(left) == pytest.approx(worked(right), rel=1e-3, abs=0.05)
    moment, sag = ([r for r in lines if r.startswith(k)][-1] for k in ("M(x)", "E * I * Delta(x)"))
    assert worked(moment.split(" = ")[1]) == pytest.approx(value(solution, "m", "kip*ft"), rel=2e-3)
    expected = value(solution, "d", "ft") * 29000 * 500 / 144
    assert worked(sag.split(" = ")[1]) == pytest.approx(expected, rel=2e-3)


def plotted(settings):
    return f"{SIMPLE}M(x) = w*x*(L - x)/2 -> kip*in\n```\n```plot\n{settings}"


def test_an_extreme_of_zero_is_no_pole():
    solution = solved(f"{SIMPLE}y = minimum(w*x*(L - x)/2, x, 0, L)")
    assert value(solution, "y", "kip*ft") == 0


def test_a_plot_marks_its_peaks():
    text = printed(plotted("show: M(x), b.V_at(x) -> lb\nvary: x = 0..L"))
    assert "M(x): greatest 1,200 kip*in at x = 10 ft; least 0 kip*in at x = 0 ft." in text
    assert "greatest 20,000 lb at x = 0 ft; least −20,000 lb at x = 20 ft." in text


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("show: M(x)", "one range"),
        ("show: M\nvary: x = 0..L", "is not written in x"),
        ("show: N(x)\nvary: x = 0..L", "N is not a function"),
        ("show: q*x\nvary: x = 0..L", "q is not defined"),
        ("show: M(x)\nvary: x = 0..H", "H is not defined"),
        ("show: M(x)\nvary: x = L..0", "does not rise"),
        ("show: M(x)\nvary: x = 1 kip..L", "range"),
        ("show: M(x) -> kip\nvary: x = 0..L", "cannot be shown in kip"),
        ("show: x > L\nvary: x = 0..L", "true or false"),
        ("show: b.M_at(x)\nvary: x = 0..2*L", "off the beam"),
        ("show: 1/x\nvary: x = 0..1", "division by zero"),
        ("show: M(x)\nvary: x = 0..L\ncase: ice", "no case ice"),
    ],
)
def test_a_faulty_plot_is_refused(settings, words):
    assert words in refusal(plotted(settings))


def test_the_example_is_set_with_its_pictures(tmp_path, pdf_engine):
    import pdfplumber

    words = ("-o", tmp_path / "a.pdf", "--pdf-engine", pdf_engine, "--strict")
    assert command("build", EXAMPLES / "beams.md", *words).exit_code == 0
    with pdfplumber.open(tmp_path / "a.pdf") as pdf:
        # A beam's four pictures are set as lines and words, and only the plot as an image.
        assert sum(len(page.images) for page in pdf.pages) == 1
        text = "".join(page.extract_text() for page in pdf.pages)
        assert text.count("Supports and loads") == text.count("Shear, moment") == 2


@pytest.mark.parametrize(
    ("support", "line", "words"),
    [
        ("fixed(0)", "check b.M_max <= 5 kip*ft", "M_min is larger, at -100 kip*ft"),
        ("fixed(10 ft)", "V_u = 2*b.V_max\ncheck V_u <= 5 kip", "V_min is larger, at -20 kip"),
        ("fixed(0)", "check max(b.M_max, -b.M_min) <= 200 kip*ft", ""),
        ("pin(0), pin(10 ft)", "check b.V_max <= 20 kip", ""),
        ("fixed(0)", "M = b.M_max", ""),
    ],
)
def test_a_check_on_the_smaller_sign_alone_is_warned_of(support, line, words):
    call = f"b = statics.beam(length = 10 ft, supports = [{support}], loads = [uniform(2 klf)])"
    texts = [note.text for note in solved(f"{call}\n{line}").warnings]
    assert [words in text for text in texts] == [True] * bool(words)
