"""Sheets called as parts, and calls that are made for each item."""

import pytest

import calcbook
from calcbook.engine import limits
from helpers import sheet_text, write

JOIST = """The span is {{ L }}.

```calc
L = 10 ft    # Span
w = 100 plf
M = w*L^2/8 -> lb*ft
R = w*L/2
M_at(x) = R*x - w*x^2/2
check M <= 2000 lb*ft    # Flexure
expect M = 1250 lb*ft
```
"""
MARKS = (
    "\n```\n```table name=marks\n| Mark | L [ft] | w [plf] |\n| J1 | 10 | 100 |\n| J2 | 14 | 120 |"
)
EACH = "J = joist(L = marks.L, w = marks.w)\nR = sum(J.R)\ncheck J"


@pytest.fixture
def job(tmp_path):
    def load(calc, code=None, **parts):
        parts = {"joist": JOIST} | parts
        for name, text in parts.items():
            write(tmp_path / f"{name}.md", text)
        front = "parts:\n" + "".join(f"  {name}: {name}.md\n" for name in parts)
        return calcbook.load(write(tmp_path / "job.md", sheet_text(calc, code, front)))

    return load


def refused(job, *words, **parts):
    with pytest.raises(calcbook.CalcError) as caught:
        job(*words, **parts).solve()
    return str(caught.value)


def warnings(calculation):
    return " | ".join(f"{n.name}: {n.text}" for n in calculation.notes if n.level == "warning")


def test_a_part_is_called_like_a_provision(job):
    calculation = job("w = 1 klf\nJ1 = joist(L = 12 ft)\ny = J1.M_at(2 ft)\ncheck J1").solve()
    assert calculation["J1.M"].magnitude == pytest.approx(1800)
    assert calculation["y"].to("lb*ft").magnitude == pytest.approx(1000)
    assert [(check.label, check.ratio) for check in calculation.checks] == [
        ("Flexure", pytest.approx(0.9))
    ]
    assert calculation.ok and not calculation.notes
    text = " ".join(str(calculation).split())
    assert "The span is 12 ft." in text and "w = 100 plf [default]" in text


def test_it_is_called_once_for_each_row(job):
    calculation = job(EACH + MARKS).solve()
    assert calculation["R"].to("lb").magnitude == pytest.approx(1340)
    assert calculation["J.M"].magnitude == pytest.approx([1250, 2940])
    assert [check.ok for check in calculation.checks] == [True, False]
    text = " ".join(str(calculation).split())
    assert "Mark J2, which governs, is worked in full" in text and "The span is 10 ft" not in text
    assert "The worst is J (J2): Flexure" in text


def test_a_result_that_no_list_affects_is_still_a_list(job):
    assert job("J = joist(L = [1 ft, 2 ft, 3 ft])\ny = sum(J.w)").solve()["y"].magnitude == 300


def test_a_provision_is_called_for_each_item(job):
    calc = (
        'p = code.velocity_pressure(V = 115 mph, exposure = ["C", "C", "B"], K_d = 0.85, z = z)\n'
    )
    sheet = job(calc + "z = [5 ft, 20 ft, 10 ft]*3", "asce7-16")
    # 0.00256 * 2.01 * (z/z_g)^(2/alpha) * 0.85 * 115^2
    heights = ((15, 900, 9.5), (60, 900, 9.5), (30, 1200, 7))
    wanted = [0.00256 * 2.01 * (z / top) ** (2 / a) * 0.85 * 115**2 for z, top, a in heights]
    assert sheet.solve()["p.q_z"].magnitude == pytest.approx(wanted)


def test_a_provisions_checks_are_made_for_each_item(job):
    call = (
        'p = code.anchor(kind = "headed", d_a = 0.5 in, h_ef = 4 in, h_a = far, f_c = 4 ksi, '
        "s_x = [6 in], V_sa = 5 kip, V_ua = {})\ncheck p"
    )
    alone = [job(call.format(load), "aci318-19").solve().checks for load in ("2 kip", "9 kip")]
    together = job(call.format("[2 kip, 9 kip]"), "aci318-19").solve()
    assert together.checks == (*alone[0], *alone[1]) and not together.ok
    assert "p[2]: Steel in shear" in str(together)


BAY = """---
parts:
  joist: joist.md
codes:
  code: asce7-16
---
```calc
span = 8 ft
p = code.velocity_pressure(V = 100 mph, K_z = 1, K_d = 0.85)
J = joist(L = span*[1, 1.5], w = p.q_z*4 ft)
solve max(J.M) <= n*500 lb*ft for n from 1 to 9 step 1
check J
```
```calc case=wide
span = 9 ft
recheck
```
"""


def test_parts_nest_and_have_cases_searches_and_codes(job):
    sheet = job("B = bay(span = [6 ft, 10 ft])\ncheck B\ny = B.wide.n", bay=BAY)
    calculation, w = sheet.solve(), 0.00256 * 0.85 * 100**2 * 4
    assert calculation["B.n"].magnitude == pytest.approx([2, 5])
    assert calculation["B[2].J.M[2]"].magnitude == pytest.approx(w * 15**2 / 8)
    assert len(calculation.checks) == 2 * 2 * 3 and not calculation.ok
    assert "ASCE 7-16 Eq. 26.10-1" in str(calculation)
    moved = sheet.solve(codes={"code": "asce7-22"})
    assert moved["B[1].p.q_z"].magnitude == pytest.approx(25.6)


@pytest.mark.parametrize("call", ["J = joist(L = L)", "J = joist(L = L*[1, 0.5])"])
def test_a_case_works_a_part_again_only_if_it_changes(job, call):
    cases = "\n```\n```calc case=long\nL = 14 ft\nrecheck\n```\n```calc case=same\nk = 2\nrecheck"
    calculation = job(
        f"L = 10 ft\nk = 1\n{call}\ny = k*max(J.M)\ncheck J\ncheck y <= 9 kip*ft{cases}"
    ).solve()
    assert [calculation[f"{case}y"].magnitude for case in ("", "long.", "same.")] == pytest.approx(
        [1250, 2450, 2500]
    )
    main, long, same = str(calculation).split("-- Case")
    assert "2450" in long and "M = w * L^2 / 8" in long and "M = w * L^2 / 8" not in same
    assert main.count("M = w * L^2 / 8") == 1


def test_a_failing_check_that_is_not_asked_for_is_warned_of(job):
    assert 'J: The part\'s check "Flexure" is not made, and would FAIL' in warnings(
        job("J = joist(L = 20 ft)").solve()
    )
    assert not warnings(job("J = joist(L = 5 ft)").solve())
    calc = "L = 10 ft\nJ = joist(L = L*[1, 1])\ncheck J\n```\n```calc case=long\nL = 20 ft"
    assert "would FAIL at 2.500" in warnings(job(calc).solve())


def test_a_parts_slips_are_warned_of_once(job):
    odd = "```calc\nt = 1\nspare = 2\ny = sin(t)\ncheck y <= 1\n```"
    said = warnings(job("S = odd(t = [1, 2, 3], spare = 3)\ncheck S", odd=odd).solve())
    assert said.count("radians") == 1 and "Likewise for [2] and [3]" in said
    assert "spare: This is given, but nothing in the part uses it" in said


@pytest.mark.parametrize(
    ("calc", "words"),
    [
        ("J = joist(l = 3 ft)", "joist takes no l"),
        ("J = joist(L = 3 kip)", "L must be a length"),
        ("J = joist(L = [3, 4])", "L must be a length"),
        ("J = joist(3 ft)", "named arguments"),
        ("J = jiost(L = 3 ft)", "Did you mean joist?"),
        ("y = 2*joist(L = 3 ft)", "a line of its own"),
        ("J = joist()\ny = J.V", "joist has no V"),
        ("J = joist(L = [1 ft, 2 ft], w = [1 plf])", "lists of 2 and 1 items"),
        ("J = joist(L = [])", "empty list"),
    ],
)
def test_a_faulty_call_is_refused(job, calc, words):
    assert words in refused(job, calc)


def test_a_part_sees_no_name_of_its_caller(job):
    assert "k is not defined" in refused(job, "k = 2\nP = loose()", loose="```calc\ny = k\n```")


def test_an_error_names_the_row_the_parts_line_and_the_callers(job):
    message = refused(
        job, "P = root(L = marks.L)" + MARKS, root="```calc\nL = 1 ft\ny = sqrt(12 - L/1 ft)\n```"
    )
    assert (
        "root.md:3:" in message and "in P[2] (J2), called at" in message and "job.md:8," in message
    )


def test_a_part_that_calls_itself_or_nests_too_deeply_is_refused(job):
    def calling(name):
        return f"---\nparts:\n  inner: {name}.md\n---\n```calc\nP = inner()\n```"

    assert "calls itself: a.md -> b.md -> a.md" in refused(
        job, "P = a()", a=calling("b"), b=calling("a")
    )
    chain = {f"p{n}": calling(f"p{n + 1}") for n in range(limits.PART_DEPTH)}
    chain[f"p{limits.PART_DEPTH}"] = JOIST
    assert "past the limit of 10 levels" in refused(job, "P = p0()", **chain)
    assert job("P = p1()", **chain).solve().ok


def test_parts_that_multiply_past_the_limit_are_refused(job):
    many = f"n = [{', '.join(['1 ft'] * 900)}]\n"
    row = f"---\nparts:\n  joist: joist.md\n---\n```calc\nk = 1 ft\n{many}J = joist(L = n)\n```"
    assert "past the limit" in refused(job, many + "P = row(k = n)", row=row)


def test_a_parts_argument_is_set_swept_and_searched(job):
    sheet = job("k = 1\n" + EACH.replace("marks.w", "k*marks.w") + "\nS = joist()" + MARKS)
    assert sheet.solve({"S.L": "4 ft"})["S.M"].magnitude == pytest.approx(200)
    swept = sheet.sweep({"k": [0.5, 1], "S.L": "[4 ft, 8 ft]"}, show=["R", "S.M"])
    assert swept.ratio == pytest.approx([0.735, 0.735, 1.47, 1.47])
    assert swept["S.M"].magnitude == pytest.approx([200, 800, 200, 800])
    assert swept.to_dict()["rows"][0]["governing check"] == "J[2] (J2): Flexure"
    searched = job(
        "J = joist(w = 1000 plf/n, L = [8 ft, 12 ft])\n"
        "solve J.M <= 2000 lb*ft for n from 1 to 20 step 1"
    )
    assert searched.solve()["n"].magnitude == 9


def test_trace_influence_and_diff_follow_one_row_through_a_part(job):
    before = job(EACH + MARKS).solve()
    up = before.trace("J.M[2]").to_dict()
    assert "J[2].M" in up["values"] and not any("[1]" in name for name in up["values"])
    assert {i["name"]: i["influence"] for i in up["influence"]} == {
        "marks.L[2]": 2,
        "marks.w[2]": 1,
    }
    down = before.trace("marks.L[1]", down=True).to_dict()["values"]
    assert {"J[1].M", "J.R[1]", "R"} <= set(down) and "J[2].M" not in down
    changes = before.diff(job(EACH + MARKS.replace("14", "11")).solve()).to_dict()
    assert [cause["name"] for cause in changes["root_causes"]] == ["marks.L[2]"]
    assert len(changes["flips"]) == 1 and not any("[1]" in c["name"] for c in changes["follows"])


def test_another_tools_parts_key_is_still_ignored():
    for front in ("parts: 3\n", "parts:\n  bolt: A325\n", "part: B\n"):
        assert calcbook.loads(sheet_text("y = 1", front=front)).solve().ok


def test_the_row_that_is_worked_is_the_one_that_governs_the_sheets_check(job):
    text = str(job("J = joist(L = [12 ft, 8 ft])\ncheck J.R <= [900 lb, 300 lb]").solve())
    assert "-- J[2]" in text and "-- J[1]" not in text


def test_a_parts_own_case_is_named_among_its_checks(job):
    part = JOIST + "```calc case=snow\nw = 300 plf\nrecheck\n```\n"
    text = str(job("J = joist()\ncheck J", joist=part).solve())
    assert "J, snow: Flexure" in text.partition("Checks of J")[2].partition("Summary")[0]


def test_a_list_for_each_item_is_refused_in_so_many_words(job):
    calc = """b = statics.beam(length = [9 ft, 12 ft], supports = [fixed(0)],
        loads = [uniform(1 klf)])
    R = b.R[1]"""
    assert "b.R would be a list of lists" in refused(job, calc)
