"""Five spans under every combination and pattern: calcbook beside PyNite, in the same run.

    python -m pip install ".[bench]"
    python benchmarks/beams.py

Both find the envelope of reactions, shear, moment and deflection, and must agree before a time
counts. calcbook's time includes reading the sheet. Neither includes imports.
"""

import math
import statistics
import time
from itertools import count, product

from Pynite import FEModel3D

from calcbook.engine.reading.sheet import parse_sheet
from calcbook.engine.stages import solve
from calcbook.engine.units.registry import parse_unit

SPAN, LOADS = 6, {"D": 10, "L": 15, "S": 4, "W": 3}
# ASCE 7-16 for strength, on D, L, S and W. Any load but D may be absent, and W acts either way.
FACTORS = [
    (1.4, 0, 0, 0),
    (1.2, 1.6, 0.5, 0),
    (1.2, 1, 1.6, 0),
    (1.2, 0, 1.6, 0.5),
    (1.2, 1, 0.5, 1),
    (1.2, 1, 0.2, 0),
    (0.9, 0, 0, 1),
]
RUNS = count()


def by_calcbook(spans):
    # It differs in each run, so that no solution is used twice.
    span = SPAN + 1e-9 * next(RUNS)
    supports = ", ".join(f"pin({span * i} m)" for i in range(spans + 1))
    loads = ", ".join(f"{name} = [uniform({size} kN/m)]" for name, size in LOADS.items())
    call = f"""length = {span * spans} m, supports = [{supports}], {loads},
        E = 200 GPa, I = 80e6 mm^4, combinations = code.strength_combinations"""
    text = f"---\ncodes:\n  code: asce7-16\n---\n```calc\nb = statics.beam({call})\n```\n"
    solution = solve(parse_sheet(text))
    units = {"R_2_max": "kN", "V": "kN", "M_max": "kN*m", "M_min": "kN*m", "Delta": "m"}
    return [solution.step(f"b.{n}").value / parse_unit(unit).factor for n, unit in units.items()]


def combinations(spans):
    return {
        (dead, *each)
        for dead, live, snow, wind in FACTORS
        for each in product({0, snow}, {0, wind, -wind}, *[{0, live}] * spans)
    }


def by_pynite(spans):
    model = FEModel3D()
    model.add_material("steel", 200e6, 80e6, 0.25, 0)
    model.add_section("section", 1, 80e-6, 80e-6, 1)
    for i in range(spans + 1):
        model.add_node(f"N{i}", SPAN * i, 0, 0)
        model.def_support(f"N{i}", True, True, True, True, True, False)
    for i in range(spans):
        model.add_member(f"M{i}", f"N{i}", f"N{i + 1}", "steel", "section")
        for name, size in LOADS.items():
            case = f"L{i}" if name == "L" else name
            model.add_member_dist_load(f"M{i}", "FY", -size, -size, case=case)
    cases = ["D", "S", "W", *(f"L{i}" for i in range(spans))]
    for factors in combinations(spans):
        model.add_load_combo(str(factors), dict(zip(cases, factors, strict=True)))
    model.analyze_linear(check_stability=False)
    found = [
        (
            max(member.max_shear("Fy", name), -member.min_shear("Fy", name)),
            -member.min_moment("Mz", name),
            member.max_moment("Mz", name),
            -member.min_deflection("dy", name),
        )
        for name in model.load_combos
        for member in model.members.values()
    ]
    shear, sagging, hogging, deflection = map(max, zip(*found, strict=True))
    return [max(model.nodes["N1"].RxnFY.values()), shear, sagging, -hogging, deflection]


def timed(work, spans, runs):
    times = []
    for _ in range(runs):
        start = time.process_time()
        results = work(spans)
        times.append(time.process_time() - start)
    return statistics.median(times), results


def main():
    by_calcbook(1), by_pynite(1)
    (ours, found), (theirs, expected) = timed(by_calcbook, 5, 9), timed(by_pynite, 5, 3)
    # PyNite samples deflections.
    if not all(math.isclose(a, b, rel_tol=1e-3) for a, b in zip(found, expected, strict=True)):
        raise SystemExit(f"they differ: {found} and {expected}")
    print(f"5 spans, {len(combinations(5))} loadings for PyNite; seconds of processor time")
    print(f"calcbook {ours:.3f}, PyNite {theirs:.2f}, ratio {ours / theirs:.4f}")
    twenty = timed(by_calcbook, 20, 5)[0]
    print(f"20 spans: calcbook {twenty:.3f}, which is {twenty / ours:.1f} times its 5 spans")


if __name__ == "__main__":
    main()
