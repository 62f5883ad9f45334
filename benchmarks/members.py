"""A job of 20 members beside the starter `blank`, and 200 members beside 20, in processor time.

    python benchmarks/members.py

Windows gives no times.
"""

import resource
import tempfile
from pathlib import Path
from statistics import median

import pypdf
from jobs import processor_time
from language import sheet

LOADS = """\
roof = load(D = 17 psf, L_r = 20 psf, S = 38 psf)
floor = load(D = 15 psf, L = 40 psf)
"""
# From the roof to the soil. No two bays are alike.
BAY = """\
R{n} = design.wood_beam(length = {span} ft, product = "24F-V4", size = "5.125x16.5", l_u = 2 ft,
    l_b = 3.5 in, member = "roof_ceiling", loads = [uniform(roof*14 ft)])
B{n} = design.wood_beam(length = 12 ft, product = "Parallam 2.2E", size = "5.25x11.875", l_u = 0,
    l_b = 3.5 in, member = "floor", loads = [uniform(floor*2 ft), point(R{n}.R_2, 4 ft)])
P{n} = design.wood_post(height = 9 ft, species = "DF-L", grade = "No.1", size = "6x6", P = B{n}.R_1)
F{n} = design.pad_footing(P = P{n}.R, c = 5.5 in, B = 30 in, h = 12 in, f_c = 2500 psi,
    q_a = 1500 psf)
"""
WORK = {"`run`": ["run"], "a typst PDF": ["build", "-o", "out.pdf", "--pdf-engine", "typst"]}


def main():
    print("| Work | Figure |\n|---|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        processor_time(["new", "blank", "-o", "blank.md"], folder)
        for count in (20, 200):
            bays = "".join(BAY.format(n=n, span=15 + n / 10) for n in range(count // 4))
            sheet(folder / f"{count}.md", LOADS + bays, "---\ncodes: ibc-2024\n---\n")
        few = {}
        for work, words in WORK.items():
            # In turn, so that a change in the machine's speed falls on both.
            runs = (["run", "blank.md"], [*words, "20.md"])
            pairs = [[processor_time(each, folder) for each in runs] for _ in range(31)]
            ratio, few[work] = (
                median(job / blank for blank, job in pairs),
                median(p[1] for p in pairs),
            )
            print(f"| 20 members, {work}, over `run` of a blank sheet | {ratio:.2f} |", flush=True)
        print(f"| Pages for 20 members | {len(pypdf.PdfReader(folder / 'out.pdf').pages)} |")
        for work, words in WORK.items():
            many = processor_time([*words, "200.md"], folder)
            print(f"| 200 members over 20, {work} | {many / few[work]:.1f} |", flush=True)
        peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e6
        print(f"| Greatest memory for 200 members | {peak:.2f} GB |")


if __name__ == "__main__":
    main()
