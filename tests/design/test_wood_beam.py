"""design.wood_beam, against reports of other programs and against plain Python in lb and in."""

import random
from math import atan, cos, sqrt

import pytest

from helpers import printed, refusal, solved, value

CODES = "codes: ibc-2021\n"
JOIST = 'species = "DF-L", grade = "No.2", l_u = 0, l_b = 3 in, member = "floor"'
FLOOR = "loads = [uniform(load(D = 20 plf, L = 50 plf))]"


def beam(arguments, front=CODES):
    return solved(f"B = design.wood_beam({arguments})", front=front)


def agrees(solution, unit="", rel=0.005, **expected):
    for name, figure in expected.items():
        found = value(solution, f"B.{name.replace('__', '.')}", unit)
        assert found == pytest.approx(figure, rel=rel), name


def failing(solution):
    return {check.label.partition(",")[0] for check in solution.checks if not check.ok}


def test_a_forteweb_report():
    """City of Santa Ana, permit document 540500, page 134."""
    found = beam("""length = 163.5 in, supports = [pin(2 in), pin(161.5 in)], species = "DF-L",
        grade = "No.2", size = "4x6", l_u = 0, l_b = 2.25 in, n_live = 360, n_total = 240,
        self_weight = false, loads = [uniform(load(D = 20.9 plf, L_r = 21.33 plf)),
        point(load(D = 29 lb, L_r = 37 lb), 61 in), point(load(D = 21 lb, L_r = 26 lb), 108 in)]""")
    agrees(found, "lb", R_1__D=167, R_2__L_r=176)
    agrees(found, "lb*ft", M=1200)
    agrees(found, "in", Delta_live=0.254, Delta_total=0.491)
    agrees(found, ratio_bending=0.558)
    assert not found.warnings


def test_a_keybeam_report_where_the_lesser_moment_governs():
    """City of Northampton, permit document 772341: D + L is 5,260 on 11,775 lb*ft."""
    found = beam("""length = 113.75 in, product = "Microllam 2.0E", size = "1.75x9.5", plies = 2,
        l_u = 0, l_b = 3 in, member = "floor", self_weight = false,
        loads = [uniform(load(D = 268.3 plf, L = 200 plf, S = 140 plf))]""")
    agrees(found, "lb", R_1__D=1272, R_1__L=948, R_1__S=664)
    agrees(found, ratio_bending=0.447)
    w, span, rigidity = 255 / 12, 113.75, 2e6 * 3.5 * 9.5**3 / 12
    shear = w * span**2 / 8 / (5 / 6 * 2e6 / 16 * 3.5 * 9.5)
    agrees(found, "in", rel=1e-6, Delta_live=5 * w * span**4 / 384 / rigidity + shear)


def test_a_rafter_takes_wind_square_to_it_and_its_weight_along_it():
    found = beam("""length = 14 ft, slope = atan(6/12), species = "DF-L", grade = "No.2",
        size = "2x8", l_u = 0, l_u_bottom = 0, l_b = 3.5 in, member = "roof_ceiling", T_a = 1 kip,
        loads = [uniform(load(D = 16 plf, L_r = 26 plf, W = one_of(up = -200 plf)))]""")
    c = cos(atan(0.5))
    dead, sloped = 16 + 35 * 1.5 * 7.25 / 144 / c, 14 / c
    square = 0.6 * 200 - 0.6 * dead * c**2
    agrees(found, "lb*ft", rel=1e-9, M=square * sloped**2 / 8)
    agrees(found, "lb", rel=1e-9, V=square * sloped / 2, R_1__D=dead * 7)
    rigidity = 1.6e6 * 1.5 * 7.25**3 / 12
    agrees(
        found, "in", rel=1e-9, Delta_live=5 * 26 / 12 * c**2 * (12 * sloped) ** 4 / 384 / rigidity
    )


def allowable_moment(duration, unbraced):
    """A 2x12 of DF-L No.2, in lb*in."""
    star = 900 * duration
    ratio = unbraced / 11.25
    length = 1.84 * unbraced if ratio > 14.3 else 1.63 * unbraced + 33.75 * (ratio >= 7)
    length = 2.06 * unbraced if ratio < 7 else length
    r = 1.2 * 580000 / (length * 11.25 / 1.5**2) / star
    return star * ((1 + r) / 1.9 - sqrt(((1 + r) / 1.9) ** 2 - r / 0.95)) * 1.5 * 11.25**2 / 6


@pytest.mark.parametrize("seed", range(25))
def test_the_worst_of_every_combination_with_its_own_duration(seed):
    rng = random.Random(seed)
    D, L, R, S, down, up = (round(rng.uniform(0, 90), 1) for _ in range(6))
    span, top = rng.choice([96, 144, 192]), rng.choice([12, 48, 96])
    found = beam(f"""length = {span} in, species = "DF-L", grade = "No.2", size = "2x12",
        l_u = {top} in, l_b = 2 in, member = "roof_open", self_weight = false, held_down = true,
        loads = [uniform(load(D = {D} plf, L = {L} plf, L_r = {R} plf, S = {S} plf,
        W = one_of(down = {down} plf, up = -{2 * up} plf)))]""")
    rows = [(D, 0.9), (D + L, 1), (D + S, 1.15), (D + R, 1.25)]
    for roof, duration in ((S, 1.15), (R, 1.25)):
        rows += [(D + 0.75 * (L + roof), duration), (D + 0.75 * (L + roof + 0.6 * down), 1.6)]
    rows += [(D + 0.6 * down, 1.6), (0.6 * D - 1.2 * up, 1.6)]
    bending = (
        abs(w) / 12 * span**2 / 8 / allowable_moment(k, top if w > 0 else span) for w, k in rows
    )
    shear = (1.5 * abs(w) / 12 * span / 2 / (1.5 * 11.25) / (180 * k) for w, k in rows)
    bearing = max(w for w, _ in rows) / 12 * span / 2 / (625 * 1.5 * 2)
    agrees(
        found, rel=1e-9, ratio_bending=max(bending), ratio_shear=max(shear), ratio_bearing=bearing
    )
    live = max(L, S, R, 0.75 * (L + max(S, R)))
    unit = 5 / 12 * span**4 / 384 / (1.6e6 * 1.5 * 11.25**3 / 12)
    agrees(found, rel=1e-9, ratio_deflection=max(live * 180, (D + live) * 120) * unit / span)
    assert value(found, "B.ratio_max") == max(check.ratio for check in found.checks)
    assert not found.warnings


def test_two_spans_are_patterned_and_each_support_has_its_own_bearing():
    found = beam(f"""length = 20 ft, supports = [pin(0), pin(10 ft), pin(20 ft)], size = "2x8",
        {JOIST.replace("l_b = 3 in", "l_b_by_support = [3 in, 1.5 in, 3 in]")}, {FLOOR},
        self_weight = false""")
    agrees(found, "lb", R_1__L=7 / 16 * 500, R_1__L__least=-500 / 16, R_2__D=250)
    agrees(found, ratio_bearing=1.25 * 700 / (625 * 1.25 * 1.5 * 1.5))


def test_an_overhang_is_held_to_twice_its_length():
    found = beam(f"""length = 14 ft, supports = [pin(0), pin(10 ft)], size = "2x8", {JOIST},
        loads = [point(load(L = 100 lb), 14 ft), uniform(load(D = 30 plf))], self_weight = false""")
    tip = 100 * 48**2 * 168 / 3 / (1.6e6 * 1.5 * 7.25**3 / 12)
    agrees(found, rel=1e-9, ratio_deflection=tip * 360 / 96)


def test_creep_counts_only_on_the_dead_load():
    plain, crept = (
        beam(f'length = 10 ft, size = "2x8", {JOIST}, {FLOOR}, K_cr = {k}') for k in (1, 2)
    )
    live, total = (value(plain, f"B.Delta_{name}", "in") for name in ("live", "total"))
    agrees(crept, "in", rel=1e-9, Delta_live=live, Delta_total=2 * total - live)


@pytest.mark.parametrize(
    ("sizes", "least"), [('"2x"', "2x10"), ('["2x12", "2x10", "2x6"]', "2x10"), ('"4x"', "4x8")]
)
def test_sizes_picks_the_least_that_passes(sizes, least):
    # The moment is 1,367 lb*ft. A 2x8 has 1,183 and a 2x10 1,765. A 4x6 has 1,721, but its
    # deflection of 0.35 in under live load is over span/480.
    limits = JOIST.replace('member = "floor"', "n_live = 480, n_total = 240")
    found = beam(f"length = 12.5 ft, sizes = {sizes}, {limits}, {FLOOR}, self_weight = false")
    assert found.step("B.size").value == least and found.ok


UPLIFT = f'length = 10 ft, size = "2x10", {JOIST}, self_weight = false,'
UPLIFT += " loads = [uniform(load(D = 10 plf, W = one_of(up = -60 plf)))]"


@pytest.mark.parametrize(
    ("tie", "ratio"), [("", 999), (", T_a = 100 lb", 1.5), (", T_a = 160 lb", 150 / 160)]
)
def test_uplift_is_a_check(tie, ratio):
    found = beam(UPLIFT + tie)
    agrees(found, ratio_max=ratio)
    assert failing(found) == ({"Uplift"} if ratio > 1 else set())


def test_a_tie_that_is_designed_elsewhere_is_listed_with_its_force():
    text = printed(f"B = design.wood_beam({UPLIFT}, held_down = true)", front=CODES)
    assert "the ties against an uplift of 150 lb" in " ".join(text.split())


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (FLOOR, "K_cr = 1", "B needs loads"),
        ("l_u = 0, ", "", "B needs l_u"),
        ("l_b = 3 in, ", "", "B needs l_b"),
        ('size = "2x8", ', "", "To find the least that passes, give sizes"),
        (', member = "floor"', "", "B needs member"),
        ('species = "DF-L", ', "", "B needs species"),
        (
            "load(D = 20 plf, L = 50 plf)",
            "70 plf",
            "Say what type of load it is, like load(D = ...)",
        ),
        ("plf", "psf", "must be a load by type"),
        ("length = 10 ft", "length = 10 ft, slope = 6/12", "must be an angle"),
        ("l_b = 3 in", "l_b_by_support = [3 in, 3 in, 3 in]", "one length for each support"),
        ('"No.2"', '"No.4"', 'must be one of "SS"'),
        ("l_u = 0", "l_u = 0, C_D = 1.6", "takes no C_D"),
    ],
)
def test_a_slip_is_refused_at_the_users_own_line(old, new, words):
    line = f'length = 10 ft, size = "2x8", {JOIST}, {FLOOR}'.replace(old, new)
    message = refusal(f"B = design.wood_beam({line})", front=CODES)
    assert words in message and "wood_beam.md" not in message
