"""All that the workbench asks of the engine. It runs in the worker's process."""

import base64
import secrets
import tempfile
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from ..engine.errors import Place, Refusal
from ..engine.files import recording_reads, unsaved
from ..engine.keeping import Keeper
from ..engine.library.finding import BUILT_IN, Library
from ..engine.reading.sheet import ParsedSheet, read_sheet
from ..preview import caught, in_brief
from ..reports.document import Attachment, Document, Picture
from ..reports.pages.book import book
from ..reports.writers.html import book_parts, meanings_json
from ..sheets import load
from . import forms, language
from .source import Source
from .worked import Worked

_MOST_KEPT = 4


class Office(NamedTuple):
    """The folders that the command names."""

    editions: tuple[Path, ...] = ()
    allow: tuple[Path, ...] = ()
    templates: Path | None = None


@dataclass
class _Kept:
    """What the last work for one tab left. `printing` names the book that has these `blocks`."""

    solving: Keeper = field(default_factory=Keeper)
    setting: Keeper = field(default_factory=Keeper)
    worked: Worked | None = None
    tried: Mapping[str, str] = field(default_factory=dict)
    document: Document | None = None
    blocks: list[str] = field(default_factory=list)
    printing: str = ""


class Desk:
    """One that never `solves` can still complete words, though with no values."""

    def __init__(self, office: Office, solves: bool = True) -> None:
        self._solves = solves
        self._office, self._kept = office, dict[tuple[Path, str], _Kept]()

    def _of(self, path: Path, tab: str) -> _Kept:
        kept = self._kept[path, tab] = self._kept.pop((path, tab), _Kept())
        if len(self._kept) > _MOST_KEPT:
            del self._kept[next(iter(self._kept))]
        return kept

    def _work(self, path: Path, tab: str, text: str, tried: Mapping[str, str]) -> Worked:
        kept, office = self._of(path, tab), self._office
        last = kept.worked.sheet if kept.worked else ParsedSheet(path, (path.parent,))
        worked = kept.worked = Worked(path, text, last, Library(office.editions))
        kept.tried = tried
        with caught(worked.problems), unsaved({path: text}), kept.solving.build():
            worked.sheet = read_sheet([path], [*office.allow, *office.editions])
            if self._solves:
                worked.solve(tried)
        return worked

    def _worked(
        self, path: Path, tab: str, text: str, tried: Mapping[str, str] | None = None
    ) -> Worked:
        """With no `tried`, whatever is being tried now."""
        kept = self._of(path, tab)
        if kept.worked and kept.worked.text == text and tried in (None, kept.tried):
            return kept.worked
        return self._work(path, tab, text, tried or {})

    def solve(self, path: Path, tab: str, text: str, tried: Mapping[str, str]) -> dict[str, Any]:
        """The verdict comes first, since the warnings and the book take longer."""
        with recording_reads(files := set[Path]()):
            worked = self._work(path, tab, text, tried)
        source = Source(text)
        calls = [
            [call.key, call.start, source.line_end(call.closing)]
            for call in source.calls()
            if "." in call.callee or call.callee in worked.sheet.front.parts
        ]
        return {
            "verdict": worked.verdict(),
            "marks": worked.marks(),
            "calls": calls,
            "files": {file for file in files if not file.is_relative_to(BUILT_IN)},
        }

    def warnings(self, path: Path, tab: str, text: str, tried: Mapping[str, str]) -> dict[str, Any]:
        worked = self._worked(path, tab, text, tried).with_notes()
        return {"verdict": worked.verdict(), "marks": worked.marks()}

    def book(
        self, path: Path, tab: str, text: str, tried: Mapping[str, str], has: str
    ) -> dict[str, Any]:
        """`has` names the last book that the page was given."""
        worked, kept = self._worked(path, tab, text, tried).with_notes(), self._of(path, tab)
        problems, found = list[Refusal](), dict[str, Any]()
        with caught(problems), unsaved({path: text}), kept.setting.build():
            if worked.solution:
                document = book(worked.solution, tabulates=False)
                parts = book_parts(document, self._office.templates, every_step=False)
                found["parts"] = in_brief(parts, kept.blocks if has == kept.printing else ())
                kept.document, kept.blocks = document, parts["blocks"]
                found["printing"] = kept.printing = secrets.token_hex(8)
        marks = [worked.mark("error", p.cause, p.mend, p.place) for p in problems]
        for block in kept.document.blocks if kept.document and found else ():
            own = block.asset.warnings if isinstance(block, Picture | Attachment) else ()
            marks += [worked.mark("warning", text, "", Place()) for text in own]
        return found | {"marks": marks, "values": language.values(worked)}

    def meanings(self, path: Path, tab: str, text: str, tried: Mapping[str, str]) -> str:
        """Those of the book that is shown, which may be the last good one."""
        kept = self._of(path, tab)
        if kept.document is None:
            self.book(path, tab, text, tried, "")
        return meanings_json(kept.document) if kept.document else "{}"

    def complete(self, path: Path, tab: str, text: str, at: int) -> list[language.Offer]:
        """The values are those of the last text that was worked, so that none is waited for."""
        last = self._of(path, tab).worked if self._solves else None
        return language.completions(last or self._worked(path, tab, text), text, at)

    def hover(self, path: Path, tab: str, text: str, at: int) -> dict[str, Any] | None:
        return language.hover(self._worked(path, tab, text), at)

    def catalogue(self, path: Path, tab: str, text: str) -> list[dict[str, str]]:
        return forms.catalogue(self._worked(path, tab, text))

    def add(
        self, path: Path, tab: str, text: str, at: int, callee: str, mark: str
    ) -> dict[str, str]:
        return forms.with_call(self._worked(path, tab, text), at, callee, mark)

    def form(self, path: Path, tab: str, text: str, key: str) -> dict[str, Any]:
        return forms.form(self._worked(path, tab, text), key)

    def keep(self, path: Path, tab: str, text: str, tried: Mapping[str, str]) -> str:
        """The text with the tried values in it, if that gives just what was tried."""
        trial = self._worked(path, tab, text, tried)
        if not trial.solution:
            raise Refusal("the values that are tried have an error", "Mend or reset them.")
        # A tried argument has only the place of its call.
        source, edits, written = Source(text), [], self._work(path, tab, text, {}).values
        for key in tried:
            if key not in written or Path(written[key].place.file) != path:
                raise Refusal(f"{key} is not typed in this file", "Change it where it is typed.")
            edits.append((source.value_at(written[key].place), str(trial.values[key].formula)))
        for item, value in sorted(edits, key=lambda edit: -edit[0].start):
            text = text[: item.start] + value + text[item.end :]
        after = self._work(path, tab, text, {}).values
        if any(key not in after or after[key].value != trial.values[key].value for key in tried):
            raise Refusal("these values cannot be put in for you", "Type them in the text.")
        return text

    def issue(self, path: Path, suffix: str) -> dict[str, Any]:
        """The saved sheet's book. It goes to the browser, so no file of the folder is replaced."""
        editions, allow, templates = self._office
        with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("default", UserWarning)
            calculation = load(path, editions=editions, allow=allow).solve()
            made = calculation.write(Path(folder, path.stem + suffix), templates=templates)
            return {
                "file": made.name,
                "data": base64.b64encode(made.read_bytes()).decode(),
                "said": [str(each.message) for each in said if each.category is UserWarning],
            }

    def import_(self, path: Path, file: str, data: str) -> str:
        from ..mathcad.importing import import_worksheet, summary

        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, file)
            source.write_bytes(base64.b64decode(data))
            imported = import_worksheet(source, path)[1]
        return summary(imported.counts, imported.as_text)
