"""What a step shows."""

import pytest

from calcbook.engine.errors import Place
from calcbook.engine.reading.parser import parse_expression
from calcbook.engine.units.figures import digits, ratio_digits
from calcbook.reports.formulas.notation import Notation, symbol
from calcbook.reports.formulas.tex_math import tex_math
from calcbook.reports.formulas.typed_math import typed_math
from helpers import printed


def latex(formula):
    tex = tex_math(Notation().of(parse_expression(Place(text=formula))))
    for noise in (r"\mathopen", r"\mathclose", r"\,", " ", r"\mathrm", r"\text"):
        tex = tex.replace(noise, "")
    return tex


@pytest.mark.parametrize(
    ("formula", "tex"),
    [
        ("a - (b - c)", "a-(b-c)"),
        ("1/2*b*h", r"\frac{1}{2}bh"),
        ("5 - (-3)", "5-({-}3)"),
        ("5 - -3", "5-({-}3)"),
        ("(3 ft)^2", "(3{ft})^{2}"),
        ("3 ft^2", "3{ft}^{2}"),
        ("z*a + b", "za+b"),
        ("2*3", r"2\times3"),
        ("2*(1/2)", r"2{\left(\frac{1}{2}\right)}"),
        ("a/b/c", r"\frac{a/b}{c}"),
        ("(a + b)/(c/d)", r"\frac{a+b}{c/d}"),
        ("4*a / (R/I) * (1 + 2*z/h)", r"\frac{4a}{R/I}{\left(1+\frac{2z}{h}\right)}"),
        ("-x^2", "{-}x^{2}"),
    ],
)
def test_a_formula_prints_as_written(formula, tex):
    assert latex(formula) == tex


@pytest.mark.parametrize(
    ("name", "letters", "primes", "subscript"),
    [
        ("F_p_max", ("F",), 0, "p,max"),
        ("Omega_0", ("Ω",), 0, "0"),
        ("phiM_n", ("φ", "M"), 0, "n"),
        ("f'_c", ("f",), 1, "c"),
        ("pier", ("pier",), 0, ""),
        ("soil_class", ("soil class",), 0, ""),
    ],
)
def test_a_name_is_set_as_in_the_codes(name, letters, primes, subscript):
    box = symbol(name)
    assert (box.letters, box.primes, box.subscript) == (letters, primes, subscript)


@pytest.mark.parametrize(
    ("size", "text"),
    [
        (0.0001, "0.0001"),
        (9.24931, "9.249"),
        (47405.2, "47405"),
        (0.12345, "0.1235"),
        (2.5e-7, "2.5e-7"),
        (9999.96, "10000"),
        (2.9e7, "2.9e7"),
    ],
)
def test_figures_are_significant_ones(size, text):
    assert digits(size) == text


def test_a_failing_check_never_shows_as_one():
    assert ratio_digits(1.00004, ok=False) == "1.00004"
    assert "1000.04 lb <= 1000 lb ratio = 1.00004 ** FAIL **" in printed(
        "check 1000.04 lb <= 1 kip"
    )


def test_negative_numbers_and_units_are_bracketed_when_put_in():
    assert "= 5 - (-3) + (-3)^2 + (3 ft)^2 / (1 ft^2)" in printed(
        "b = -3\nL = 3 ft\ny = 5 - b + b^2 + L^2/1 ft^2"
    )


def test_a_difference_of_near_numbers_gets_the_figures_that_it_needs():
    assert "= 1000.3333 - 1000 = 0.3333" in printed("a = 1000 + 1/3\nb = 1000\ny = a - b")


def test_an_empirical_formula_shows_the_units_that_it_assumes():
    calc = "p = code.velocity_pressure(V = 44.704 m/s, K_z = 1, K_d = 1)\ny = p.q_z"
    assert "(100 mph)^2 = 25.6 psf = 1.226 kPa" in printed(calc, "asce7-16", "units: si\n")


def test_a_branch_shows_its_condition_and_only_the_side_taken():
    text = printed("e = 2 ft\nB = 6 ft\ny = if(e < B/6, 111 * e, 222 * e)")
    assert (
        "y = 222 * e = 222 * 2 ft = 444 ft since e = 2 ft >= B / 6 = 6 ft / 6 = 1 ft" in text
        and "111" not in text
    )


def test_a_look_up_shows_its_cells_and_interpolation():
    text = printed("p = code.solid_sign(B = 5 ft, s = 11 ft, h = 11 ft)\ny = p.C_f", "asce7-16")
    assert "| B/s = 0.2 | B/s = 0.5\ns/h = 1 | 1.65 | 1.55" in text
    assert "1.65 + (0.45455 - 0.2) / (0.5 - 0.2) * (1.55 - 1.65) = 1.565" in text
    assert "epsilon = 1 Ratio of solid area to gross area [default]" in text


def test_a_search_shows_why_the_one_below_fails():
    text = printed("solve 10 kip <= d * 3 kip/in for d from 1 in to 9 in step 1 in")
    assert "try 3 in: 10 kip <= 9 kip fails\ntry 4 in: 10 kip <= 12 kip passes\nd = 4 in" in text


def test_a_rearranged_formula_is_printed():
    assert "t = sqrt(4 * Z / b)" in printed("Z = 4 in^3\nb = 1 in\nsolve Z = b*t^2/4 for t")


def test_a_case_prints_its_own_lines_and_the_changed_steps_that_they_need():
    calc = "a = 1\nkept = 5\nneeded = a + kept\nspare = 2*a\n```\n```calc case=x\na = 2\ny = needed"
    case = printed(calc).partition("Case x")[2]
    assert "needed = a + kept = 2 + 5" in case and "spare" not in case and "kept = 5" not in case


def test_prose_quotes_values_and_keeps_its_products():
    text = printed(
        "F = 1500 lb\n```\nIt is {{ F -> kip }}; 2*3 + 4*5, `{{ G }}`, *so*.\n```calc\nx = 1"
    )
    assert "It is 1.5 kip; 2*3 + 4*5, {{ G }}, so." in text


def test_an_argument_that_has_no_effect_says_so():
    call = "p = code.velocity_pressure(V = 90 mph, K_z = 1, K_d = 1, z = 50 ft)\ny = p.q_z"
    lines = [line for line in printed(call, "asce7-16").splitlines() if "not needed" in line]
    assert [line.split()[0] for line in lines] == ["z"]


@pytest.mark.parametrize(
    ("typed", "tex"),
    [("10^-3", "10^{{-}3}"), ("1{,}200", r"\text{1,200}"), (r"\frac12 x", r"\frac{1}{2}x")],
)
def test_mathematics_in_prose_is_set_as_it_is_meant(typed, tex):
    assert tex_math(typed_math(typed)) == tex


@pytest.mark.parametrize("depth", ["summary", "standard"])
@pytest.mark.parametrize(
    ("calc", "drawn"),
    [
        ("L = 10.25 ft -> ft and in", "10'-3\""),
        ("L = [10.25 ft, 12.5 ft] -> ft and in", "12'-6\""),
        ("L = 2*[0.3 in, 0.44 in] -> 1/16 in", "about 5/8 in"),
        ("solve x^2 = 150 ft^2 for x -> ft and in", "about 12'-3\""),
        ("solve x >= 12.4 ft for x from 10 ft to 20 ft step 3 in -> ft and in", "12'-6\""),
        ("L = 5.5 ft\n```\nIt is {{ L -> ft and in }}.\n```calc\nx = 1", "It is 5'-6\"."),
    ],
)
def test_any_length_can_be_shown_as_drawn(calc, drawn, depth):
    assert drawn in printed(calc, front=f"depth: {depth}\n")


def test_a_search_under_two_limits_shows_the_one_that_governs():
    text = printed("solve 2/x <= 4 and 3 ft/x <= 20 in for x from [1, 2]")
    assert "try 2: 18 in <= 20 in passes" in text
    assert "\nWith the least x\n" in text and "ratio = 0.900" in text
