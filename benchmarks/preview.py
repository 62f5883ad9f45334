"""From saving the sculpture to seeing it in headless Chromium, beside a whole build of the same.

python -m pip install ".[test]"
python benchmarks/preview.py
"""

import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

SCULPTURE = Path(__file__).parent.parent / "examples" / "sculpture.md"
CALCBOOK = [sys.executable, "-m", "calcbook"]
SAVES = 15

# Resolves with the clock's time once the page has changed and the frame has been drawn.
WATCH = """() => { window.refreshed = new Promise((resolve) => {
    new MutationObserver((_, observer) => {
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(Date.now())));
    }).observe(document.body, { attributeFilter: ["data-version"] });
}); }"""


def refreshes(page, sheet, text, moves_lines):
    times = []
    for speed in range(90, 90 + SAVES):
        time.sleep(0.3)
        page.evaluate(WATCH)
        edited = text.replace("V = 86 mph", "\n" * speed * moves_lines + f"V = {speed} mph")
        saved = time.time()
        sheet.write_text(edited, encoding="utf-8")
        times.append(page.evaluate("() => window.refreshed") / 1000 - saved)
        if page.input_value('[data-step="V"] input') != f"{speed} mph":
            raise SystemExit("the page did not follow the file")
    return statistics.median(times)


def whole_build(sheet):
    start = time.perf_counter()
    subprocess.run(
        [*CALCBOOK, "build", sheet, "-o", sheet.with_suffix(".html")], capture_output=True
    )
    return time.perf_counter() - start


def main():
    text = SCULPTURE.read_text(encoding="utf-8")
    edits = {
        "The wind speed changes": (re.sub(r"(?m)^expect .*\n", "", text), False),
        "The same, with its expects failing and reviewed": (text, False),
        "The same, and every line below it moves": (text, True),
    }
    print("| Edit | Save to refresh | A whole HTML build | Ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        sheet = Path(shutil.copy(SCULPTURE, folder))
        command = [*CALCBOOK, "serve", sheet, "--port", "0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                page = playwright.chromium.launch(
                    executable_path=shutil.which("chromium")
                ).new_page()
                page.goto(re.search(r"http\S+", server.stdout.readline())[0])
                page.wait_for_selector("input.try")
                for name, edit in edits.items():
                    live, whole = refreshes(page, sheet, *edit), whole_build(sheet)
                    print(f"| {name} | {live:.3f} s | {whole:.2f} s | {whole / live:.1f}× |")
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
