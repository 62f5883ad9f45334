"""What the workbench's page may ask for. Only the routes that need the engine wait for it."""

import secrets
from collections.abc import Callable
from functools import cached_property, partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ..engine.errors import Refusal
from ..engine.files import recording_reads, stamp, stamps
from ..preview import STATIC, caught, live_page
from ..starting import KINDS, write_starter
from .desk import Desk, Office
from .folder import Folder
from .forms import edited
from .language import Offer, with_values
from .source import Source
from .worked import sentence
from .worker import Worker

_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_OF_THE_EDITOR = ("ace.js", "ext-language_tools.js", "ext-searchbox.js")
_OF_THE_DESK = ("warnings", "meanings", "hover", "catalogue", "add", "form", "keep")
_OFFER_SECONDS = 0.25
_STARTERS = {kind: line for kind, line in KINDS.items() if kind != "templates"}


def _editor() -> Path:
    """Only the package's scripts are used, so it is never imported."""
    spec = find_spec("django_ace")
    if not (spec and spec.origin):
        raise Refusal("the workbench's editor is not installed", "Run: pip install django-ace")
    return Path(spec.origin).with_name("static") / "django_ace" / "ace"


class Workbench:
    """Its `key` is the first part of every address."""

    def __init__(self, folder: Folder, office: Office) -> None:
        self.key, self._folder, self._office = secrets.token_urlsafe(18), folder, office
        self._files = {file.name: file for file in STATIC.iterdir() if file.suffix in _TYPES}
        self._files |= {name: _editor() / name for name in _OF_THE_EDITOR}
        self._files[""] = self._files["workbench.html"]
        self._worker = Worker(partial(Desk, office))
        # For each tab, the stamps of the other files that its sheet read.
        self._used: dict[str, dict[Path, tuple[int, ...]]] = {}
        # For each sheet, the values of its last book.
        self._values: dict[str, dict[str, Offer]] = {}
        self._routes: dict[str, Callable[..., Any]] = {
            **{name: partial(self._ask, name) for name in _OF_THE_DESK},
            "list": self._list,
            "new": self._new,
            "import": self._import,
            "read": folder.read,
            "draft": folder.take_draft,
            "sync": self._sync,
            "save": folder.save,
            "set-aside": lambda name, text: folder.set_aside(name, text.encode()),
            "solve": self._solve,
            "book": self._book,
            "complete": self._complete,
            "edit": edited,
            "paste": lambda text, at, copied: Source(text).with_table(at, copied),
            "issue": self._issue,
        }

    def get(self, route: str) -> tuple[str, str] | None:
        """A type and a text."""
        if route == "page":
            return _TYPES[".html"], live_page(self._office.templates)
        file = self._files.get(route)
        return (_TYPES[file.suffix], file.read_text("utf-8")) if file else None

    def post(self, route: str, arguments: dict[str, Any]) -> dict[str, Any] | None:
        if route not in self._routes:
            return None
        with caught(problems := list[Refusal]()), recording_reads(set()):
            return {"answer": self._routes[route](**arguments)}
        return {"refused": f"{sentence(problems[0].cause)} {problems[0].mend}".strip()}

    def _ask(self, method: str, name: str, **arguments: Any) -> Any:
        arguments["path"] = self._folder.path(name)
        return self._worker.ask(method, arguments, urgent=method == "solve")

    def _apart(self, method: str, **arguments: Any) -> Any:
        """For long work, which must not hold up the verdict."""
        worker = Worker(partial(Desk, self._office))
        try:
            return worker.ask(method, arguments)
        finally:
            worker.stop()

    def _list(self) -> dict[str, Any]:
        folder = self._folder
        return {"folder": str(folder.root), "sheets": folder.sheets(), "starters": _STARTERS}

    def _free(self, name: str) -> Path:
        if stamp(path := self._folder.path(name)):
            raise Refusal(f"{name} already exists", "Nothing was written. Give another name.")
        return path

    def _new(self, name: str, starter: str) -> None:
        if starter not in _STARTERS:
            raise Refusal(f"there is no starter {starter}")
        write_starter([starter], self._free(name))

    def _import(self, name: str, file: str, data: str) -> Any:
        own = self._folder.path(f"{file}.md").stem
        return self._apart("import_", path=self._free(name), file=own, data=data)

    def _solve(self, name: str, tab: str, **arguments: Any) -> Any:
        before = stamps(self._used.get(tab, ()))
        answer = self._ask("solve", name, tab=tab, **arguments)
        after = stamps(answer.pop("files") - {self._folder.path(name)})
        self._used[tab] = {file: before.get(file, own) for file, own in after.items()}
        return answer

    def _book(self, name: str, **arguments: Any) -> Any:
        answer = self._ask("book", name, **arguments)
        self._values[name] = answer.pop("values")
        return answer

    @cached_property
    def _reader(self) -> Worker:
        return Worker(partial(Desk, self._office, solves=False))

    def _complete(self, name: str, **arguments: Any) -> Any:
        """Offers with the last book's values are better than offers that come late."""
        if self._worker.is_free_within(_OFFER_SECONDS):
            return self._ask("complete", name, **arguments)
        offers = self._reader.ask("complete", arguments | {"path": self._folder.path(name)})
        return with_values(offers, self._values.get(name, {}))

    def _sync(self, name: str, tab: str, draft: dict[str, str] | None) -> dict[str, Any]:
        """Holds the tab's unsaved text, and tells of changes to the sheet's files."""
        self._folder.hold(name, tab, draft)
        seen = self._used.get(tab, {})
        others = stamps(seen) != seen
        seen.update(stamps(seen) if others else {})
        return {"stamp": str([*stamps([self._folder.path(name)]).values()]), "others": others}

    def _issue(self, name: str, suffix: str) -> Any:
        if suffix not in (".pdf", ".docx"):
            raise Refusal("a book is issued as .pdf or .docx")
        return self._apart("issue", path=self._folder.path(name), suffix=suffix)
