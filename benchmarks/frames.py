"""Frames under every strength combination: calcbook beside PyNite, in the same run.

    python -m pip install ".[bench]"
    python benchmarks/frames.py

Both find the envelope of each member's axial force, shear, moment and deflection, and the
reactions. They must agree before a time counts. PyNite samples deflections, which is slow, so the
portal is also timed without them.

calcbook's time includes reading the sheet, whose loads differ in each
run so that no solution is used twice. Neither includes imports, or reading the edition.
"""

import math
import statistics
import time
from itertools import count, product

from beams import FACTORS
from Pynite import FEModel3D

from calcbook.engine.library.finding import Library
from calcbook.engine.reading.sheet import parse_sheet
from calcbook.engine.stages import solve

BAY, STOREY, ON_BEAMS, WIND = 6, 3, {"D": 10, "L": 15, "S": 4}, 8
ROWS = {(d, *own) for d, f, s, w in FACTORS for own in product({0, f}, {0, s}, {0, w, -w})}
LIBRARY, RUNS = Library(), count()


def grid(bays, storeys):
    at = {(i, j): f"N{i}_{j}" for i, j in product(range(bays + 1), range(storeys + 1))}
    nodes = {name: (BAY * i, STOREY * j) for (i, j), name in at.items()}
    columns = [(at[i, j - 1], at[i, j]) for i, j in at if j]
    beams = [(at[i - 1, j], at[i, j]) for i, j in at if i and j]
    feet, windward = [at[i, j] for i, j in at if not j], [at[i, j] for i, j in at if j and not i]
    return nodes, columns, beams, feet, windward


def table(name, heads, rows):
    lines = [heads, ["---"] * len(heads), *rows]
    return (
        f"```table name={name}\n" + "".join(f"|{'|'.join(map(str, r))}|\n" for r in lines) + "```\n"
    )


def by_calcbook(bays, storeys, deflections):
    nodes, columns, beams, feet, windward = grid(bays, storeys)
    shares = ", ".join(f"{of} = {w + 1e-9 * next(RUNS)} kN/m" for of, w in ON_BEAMS.items())
    section, spread, wind = "A = 9e3 mm^2, I = 4e8 mm^4", f"uniform(load({shares}))", WIND
    wind, tables = f"right = load(W = {wind} kN)", ""
    if len(beams) == 1:
        parts = (
            [f'node("{name}", {x} m, {y} m)' for name, (x, y) in nodes.items()],
            [f'member("{one}", "{other}", {section})' for one, other in columns + beams],
            [f'fixed("{name}")' for name in feet],
            [f'on("{"".join(beams[0])}", {spread})', f'at("{windward[0]}", {wind})'],
        )
    else:
        tables = table("n", ["Node", "x [m]", "y [m]"], [(n, *at) for n, at in nodes.items()])
        tables += table("e", ["Name", "From", "To"], [(a + b, a, b) for a, b in columns + beams])
        for name, own in (("b", map("".join, beams)), ("s", feet), ("w", windward)):
            tables += table(name, ["Name"], [[each] for each in own])
        parts = (
            ["each(node(n.Node, n.x, n.y))"],
            [f"each(member(e.From, e.To, {section}))"],
            ["each(fixed(s.Name))"],
            [f"each(on(b.Name, {spread}))", f"each(at(w.Name, {wind}))"],
        )
    groups = zip(("nodes", "members", "supports", "loads"), parts, strict=True)
    call = ", ".join(f"{name} = [{', '.join(own)}]" for name, own in groups)
    call += ", E = 200 GPa, combinations = code.strength_combinations"
    calc = f"f = statics.frame({call})" + "\nDelta = f.Delta" * deflections
    text = f"---\ncodes:\n  code: asce7-16\n---\n{tables}```calc\n{calc}\n```\n"
    solution = solve(parse_sheet(text), LIBRARY)
    found = [size for name in ("N_min", "V", "M") for size in solution.step(f"f.{name}").value]
    found += [1e6 * size for size in solution.step("Delta").value] if deflections else []
    return [size / 1000 for size in (*found, solution.step("f.R_y").value[0].share(("D",)) * 1.4)]


def by_pynite(bays, storeys, deflections):
    nodes, columns, beams, feet, windward = grid(bays, storeys)
    model = FEModel3D()
    model.add_material("steel", 200e6, 80e6, 0.25, 0)
    model.add_section("section", 9e-3, 4e-4, 4e-4, 1)
    for name, (x, y) in nodes.items():
        model.add_node(name, x, y, 0)
        model.def_support(name, name in feet, name in feet, True, True, True, name in feet)
    for ends in columns + beams:
        model.add_member("".join(ends), *ends, "steel", "section")
    for ends, (of, size) in product(beams, ON_BEAMS.items()):
        model.add_member_dist_load("".join(ends), "FY", -size, -size, case=of)
    for name in windward:
        model.add_node_load(name, "FX", WIND, "W")
    for row in ROWS:
        model.add_load_combo(str(row), dict(zip("DLSW", row, strict=True)))
    model.analyze_linear(check_stability=False, sparse=len(nodes) > 50)
    found = []
    for member in model.members.values():
        rows = [
            (
                member.max_axial(name),
                max(member.max_shear("Fy", name), -member.min_shear("Fy", name)),
                max(member.max_moment("Mz", name), -member.min_moment("Mz", name)),
            )
            for name in model.load_combos
        ]
        found.append([*map(max, zip(*rows, strict=True))])
    axial, shear, moment = zip(*found, strict=True)
    moves = [
        1000
        * max(
            abs(own("dy", name))
            for own in (m.max_deflection, m.min_deflection)
            for name in model.load_combos
        )
        for m in (model.members.values() if deflections else ())
    ]
    return [
        *(-x for x in axial),
        *shear,
        *moment,
        *moves,
        model.nodes[feet[0]].RxnFY[str(FACTORS[0])],
    ]


def timed(work, job):
    start = time.process_time()
    results = work(*job)
    return time.process_time() - start, results


def main():
    for work, job in product((by_calcbook, by_pynite), ((1, 1, True), (7, 7, False))):
        work(*job)
    print(f"{len(ROWS)} rows; medians, in seconds of processor time")
    for name, job, runs in (
        ("A portal", (1, 1, True), 21),
        ("A portal, forces only", (1, 1, False), 21),
        ("200 members, forces only", (12, 8, False), 3),
    ):
        pairs = [(timed(by_calcbook, job), timed(by_pynite, job)) for _ in range(runs)]
        (_, found), (_, wanted) = pairs[0]
        each = zip(found, wanted, strict=True)
        if not all(math.isclose(a, b, rel_tol=1e-3, abs_tol=1e-5) for a, b in each):
            raise SystemExit(f"they differ: {found} and {wanted}")
        ours, theirs = (statistics.median(pair[i][0] for pair in pairs) for i in (0, 1))
        print(f"{name}: calcbook {ours:.4f}, PyNite {theirs:.3f}, ratio {theirs / ours:.1f}")
    for size in ((12, 80), (62, 16)):
        pairs = [
            [timed(by_calcbook, (*own, False))[0] for own in ((12, 8), size)] for _ in range(5)
        ]
        small, large = map(statistics.median, zip(*pairs, strict=True))
        print(f"2,000 members, {size[0]} bays: {large:.3f}, or {large / small:.1f} times the 200")


if __name__ == "__main__":
    main()
