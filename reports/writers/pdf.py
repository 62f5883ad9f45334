"""Compile a PDF, with a TeX engine where there is one, or else with the typst wheel."""

import os
import re
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from ...engine.errors import Place, Refusal, listed
from ..document import Asset
from ..engines import ENGINES, TEX_ENGINES
from ..svg import wheel_fonts

_SECONDS = 600
# A working TeX reports every page. A silent one is waiting, as for leave to install a package.
_SILENT_SECONDS = 30
_MOST_RUNS = 5
# In characters of source: some 40 pages. Tags for screen readers take a tenth more memory.
_LONGEST_TAGGED = 300_000
# The typst wheel's own fonts cover Latin, Greek and Cyrillic; looking for others is slow.
_FOREIGN = re.compile(r"[^\0-\u052f\u1e00-\u25ff]")


class TexFailure(Refusal):
    def __init__(self, engine: str, cause: str, kept: Path) -> None:
        mend = "The .tex file is kept. --pdf-engine typst makes the PDF without TeX."
        super().__init__(f"{engine} could not compile the book: {cause}", mend, Place(str(kept)))


def _program(name: str) -> Path | None:
    """Unlike shutil.which on Windows, this never looks in the current folder."""
    windows = sys.platform == "win32"
    suffixes = (".exe", ".com", ".bat", ".cmd") if windows else ("",)
    folders = (Path(entry.strip('"')) for entry in os.get_exec_path())
    for path in (folder / (name + suffix) for folder in folders for suffix in suffixes):
        with suppress(OSError):
            if path.is_absolute() and path.is_file() and os.access(path, os.X_OK):
                return path
    return None


def installed_tex() -> str | None:
    return next(filter(_program, TEX_ENGINES), None)


def require_engine(engine: str) -> None:
    if engine not in ENGINES:
        raise Refusal(f"{engine} is not a PDF engine", f"The engines are {listed(ENGINES)}.")
    if engine in TEX_ENGINES and not _program(engine):
        raise Refusal(
            f"{engine} is not installed", "Use --pdf-engine typst, which needs nothing more."
        )


def _lay_out(folder: Path, assets: Mapping[str, Asset]) -> None:
    folder.mkdir(exist_ok=True)
    for name, asset in assets.items():
        if asset.is_appended:
            from ..appending import stand_in

            (folder / name).write_bytes(stand_in(asset))
        else:
            (folder / name).write_bytes(asset.data)


def _with_appendices(typeset: bytes, assets: Mapping[str, Asset]) -> bytes:
    if appended := [asset for asset in assets.values() if asset.is_appended]:
        from ..appending import joined

        return joined(typeset, appended)
    return typeset


def compile_typst(source: str, assets: Mapping[str, Asset], kept: Path) -> bytes:
    import typst

    with tempfile.TemporaryDirectory() as scratch:
        _lay_out(Path(scratch), assets)
        main = Path(scratch, "book.typ")
        main.write_text(source, encoding="utf-8", errors="replace")
        foreign = _FOREIGN.findall(source)
        try:
            pdf = typst.compile(
                str(main),
                root=scratch,
                font_paths=[] if foreign else wheel_fonts(),
                pdf_tags=len(source) <= _LONGEST_TAGGED,
            )
        except RuntimeError as error:
            mend = "If you replaced the templates, look there first."
            raise Refusal(
                f"typst could not set the book: {error}", mend, Place(str(kept))
            ) from None
        if foreign:
            _warn_of_missing_glyphs("".join(dict.fromkeys(foreign)), main)
    assert isinstance(pdf, bytes)
    return _with_appendices(pdf, assets)


def _warn_of_missing_glyphs(characters: str, scratch: Path) -> None:
    """Typst prints an empty box without a word, except when it is asked for PDF/A."""
    import typst

    dated = "#set document(date: datetime(year: 2000, month: 1, day: 1))"
    scratch.write_text(f'{dated}\n#"{characters}"', encoding="utf-8", errors="replace")
    try:
        typst.compile(str(scratch), pdf_standards="a-2b")
    except RuntimeError as error:
        if "could not be displayed" in str(error):
            codes = listed(f"U+{ord(char):04X}" for char in characters[:8])
            warnings.warn(
                f"this computer's fonts lack some characters, which print as empty boxes"
                f" (look for {codes}); install a font for their script",
                stacklevel=1,
            )


def compile_tex(
    engine: str, source: str, assets: Mapping[str, Asset], folder: str, kept: Path, patient: bool
) -> bytes:
    """Compiled in a scratch folder, with no shell escape. If `patient`, TeX may be long silent."""
    options = ["-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error"]
    command = [
        str(_program(engine)),
        *(["--untrusted", "--keep-logs"] if engine == "tectonic" else options),
        "book.tex",
    ]
    # On Windows, a program that a stopped TeX had started may still hold the folder.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        _lay_out(Path(scratch, folder), assets)
        Path(scratch, "book.tex").write_text(source, encoding="utf-8")
        labels, aux, pdf = None, Path(scratch, "book.aux"), Path(scratch, "book.pdf")
        log = Path(scratch, "terminal.txt")
        for _ in range(1 if engine == "tectonic" else _MOST_RUNS):
            try:
                status = _run(command, log, _SECONDS if patient else _SILENT_SECONDS)
            except OSError as error:
                raise TexFailure(engine, str(error), kept) from None
            typeset = pdf.read_bytes() if pdf.is_file() else b""
            if status or b"%%EOF" not in typeset[-1024:]:
                raise TexFailure(engine, _cause(log.read_text("utf-8", "replace")), kept)
            before, labels = labels, aux.read_bytes() if aux.is_file() else b""
            if labels == before:
                break
    return _with_appendices(typeset, assets)


def _run(command: list[str], log: Path, silent_seconds: float) -> int:
    """Output goes to a file, since a pipe stays open for as long as any child of TeX lives."""
    with log.open("wb") as output:
        process = subprocess.Popen(
            command,
            cwd=log.parent,
            env=os.environ | {"openout_any": "p", "max_print_line": "1000"},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
        start = spoke = time.monotonic()
        size = 0
        try:
            while (now := time.monotonic()) < min(start + _SECONDS, spoke + silent_seconds):
                with suppress(subprocess.TimeoutExpired):
                    return process.wait(0.5)
                if (grown := os.fstat(output.fileno()).st_size) > size:
                    size, spoke = grown, now
            raise TimeoutError(f"it was stopped, unfinished, after {now - start:.0f} seconds")
        finally:
            process.kill()
            process.wait()


def _cause(log: str) -> str:
    error = re.search(r"^(?:!|error:) ?(.+)", log, re.MULTILINE)
    line = re.search(r"^l\.(\d+)", log, re.MULTILINE)
    cause = (
        error[1].strip() if error else "".join(log.strip().splitlines()[-1:]) or "no PDF was made"
    )
    return cause + (f" (at line {line[1]})" if line else "")
