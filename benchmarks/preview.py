"""From a keystroke in the workbench to a new verdict and a new book, in headless Chromium.

Then from a save to a new book under `serve`. Each stands beside a cold build of the same sheet.

python -m pip install ".[test,bench]"
python benchmarks/preview.py
"""

import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import psutil
from playwright.sync_api import sync_playwright

EXAMPLES = Path(__file__).parent.parent / "examples"
CALCBOOK = [sys.executable, "-m", "calcbook"]
SAVES = 15
STEPS = "\n".join(
    ["```calc", "w_0 = 100 plf", "L = 12 ft"]
    + [
        f"w_{n} = w_{n - 1} + 2 plf\nM_{n} = w_{n}*L^2/8 -> kip*ft\ncheck M_{n} <= 9 kip*ft"
        for n in range(1, 34)
    ]
    + ["```\n"]
)
# The last digit of the first match is typed over.
TYPING = [
    ("100 steps, which all change", "steps.md", r"w_0 = 100"),
    ("`sculpture.md`: the wind speed", "sculpture.md", r"V = 86"),
    ("`house.md`: one beam's length", "house.md", r"wood_beam\(length = \d+"),
    ("`house.md`: the roof's dead load", "house.md", r"load\(D = \d+"),
]

# The rest is asked for only once the verdict's processor time has been read.
HOLD = """() => {
    const send = fetch;
    window.fetch = async (to, more) => (to === "warnings" && (await window.held), send(to, more));
    addEventListener("keydown", () => { window.pressed = Date.now(); }, true);
}"""
# Resolves with the clock's time once the element matches and the frame has been drawn.
WATCH = """([element, attribute, unless]) => { window.changed = new Promise((resolve) => {
    const watched = document.querySelector(element);
    new MutationObserver((_, observer) => {
        if (watched.matches(unless)) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(Date.now())));
    }).observe(watched, { attributeFilter: [attribute] });
}); }"""
RELEASE = "async () => { const start = Date.now(); release(); return await changed - start; }"
SELECT = """(at) => {
    const editor = ace.edit("editor"), { doc } = editor.session;
    editor.selection.setRange({ start: doc.indexToPosition(at - 1), end: doc.indexToPosition(at) });
    editor.focus();
    window.held = new Promise((resume) => { window.release = resume; });
}"""


@contextmanager
def running(*words):
    command = [*CALCBOOK, *words, "--port", "0", "--no-open"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http\S+", server.stdout.readline())[0], psutil.Process(server.pid)
        finally:
            server.terminate()


def processor(process):
    return sum(sum(each.cpu_times()[:2]) for each in [process, *process.children()])


def cold_build(sheet):
    """In processor time."""
    before = psutil.Process().cpu_times()
    output = sheet.with_suffix(".html")
    subprocess.run([*CALCBOOK, "build", sheet, "-o", output], capture_output=True)
    return sum(psutil.Process().cpu_times()[2:4]) - sum(before[2:4])


def typing(page, sheet, pattern):
    """To the verdict and then to the rest: in processor time, and by the clock."""
    found, rows = re.search(pattern, sheet.read_text("utf-8")), []
    with running("open", sheet) as (address, server):
        page.goto(address)
        page.wait_for_selector("body[data-shown]", timeout=120_000)
        page.evaluate(HOLD)
        # No value comes twice, since an analysis would be found among the earlier ones.
        for digit in "123456789".replace(found[0][-1], ""):
            page.evaluate(SELECT, found.end())
            time.sleep(0.3)
            page.evaluate(WATCH, ["#verdict", "class", ".stale"])
            start = processor(server)
            page.keyboard.press(digit)
            verdict = page.evaluate("async () => await changed - pressed")
            solved = processor(server)
            if "error" in page.inner_text("#outcome"):
                raise SystemExit(f"the edit broke {sheet.name}")
            page.evaluate(WATCH, ["body", "data-shown", "html"])
            book = page.evaluate(RELEASE)
            rows.append((solved - start, verdict, processor(server) - solved, book))
    solving, verdicts, setting, books = zip(*rows, strict=True)
    mean, median = statistics.mean, statistics.median
    return 1000 * mean(solving), median(verdicts), 1000 * mean(setting), median(books)


def saving(page, sheet):
    text, times = sheet.read_text("utf-8"), []
    with running("serve", sheet) as (address, _):
        page.goto(address)
        page.wait_for_selector("input.try")
        for speed in range(90, 90 + SAVES):
            time.sleep(0.3)
            page.evaluate(WATCH, ["body", "data-version", "html"])
            saved = time.time()
            sheet.write_text(text.replace("V = 86 mph", f"V = {speed} mph"), "utf-8")
            times.append(page.evaluate("() => changed") - 1000 * saved)
            if page.input_value('[data-step="V"] input') != f"{speed} mph":
                raise SystemExit("the page did not follow the file")
    return statistics.median(times)


def main():
    print("| Edit | Verdict: processor | clock | The rest: processor | clock | Cold build |")
    print("|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folder = Path(shutil.copytree(EXAMPLES, Path(scratch, "job")))
        (folder / "steps.md").write_text(STEPS, "utf-8")
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for name, file, pattern in TYPING:
            with browser.new_page(viewport={"width": 1366, "height": 768}) as page:
                times = [*typing(page, folder / file, pattern), 1000 * cold_build(folder / file)]
            print(f"| {name} | {' | '.join(f'{each:,.0f} ms' for each in times)} |", flush=True)
        saved = saving(browser.new_page(), folder / "sculpture.md")
        print(f"\nUnder serve, from saving the sculpture to its new book: {saved:.0f} ms.")


if __name__ == "__main__":
    main()
