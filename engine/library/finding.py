"""Where editions are found: built in, in users' folders, and in installed packages."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property, partial
from pathlib import Path
from typing import NamedTuple

from ... import equations
from ..editions.model import Edition
from ..errors import CalcError, Place, Refusal, Suggestion, listed, refusing_as
from ..files import confined
from ..keeping import kept_while
from ..spelling import misspelt
from ..topics import Code
from .layers import HEAD_FILE, Layer, read_layer
from .loading import build_edition

BUILT_IN = Path(equations.__file__).parent
ENTRY_POINTS = "calcbook.editions"
_LONGEST_CHAIN = 30


def _bare(name: str) -> str:
    """`Code 1–23` and `code1-23` are the same edition."""
    return re.sub(r"[\W_]", "", name.casefold())


def _edition_folders(folder: Path) -> list[Path]:
    if (folder / HEAD_FILE).is_file():
        return [folder]
    return sorted(head.parent for head in folder.glob(f"*/{HEAD_FILE}"))


@cache
def _built_in() -> dict[str, Layer]:
    folders = _edition_folders(BUILT_IN)
    return {_bare(folder.name): read_layer(folder, True, is_ours=True) for folder in folders}


@cache
def _packaged() -> dict[str, Layer]:
    from importlib.metadata import entry_points

    folders = []
    for point in entry_points(group=ENTRY_POINTS):
        try:
            target = point.load()
            target = target() if callable(target) else target
            folders.append(Path(next(iter(getattr(target, "__path__", [target])))))
        except Exception as error:
            cause = f"the installed edition {point.name} cannot be loaded: {error}"
            mend = "Its entry point must name a package or a path. Mend or uninstall it."
            raise Refusal(cause, mend) from None
    return _by_id(folders, installed=True)


# Built-in editions do not change while a program runs; users' folders are read afresh.
_loaded_built_in: dict[Path, Edition] = {}


class Reference(NamedTuple):
    """An edition that another calls for, as far as its head tells."""

    id: str
    name: str
    standard: str
    load: Callable[[], Edition]


class Library:
    """`folders` are the user's: each is an edition, or holds editions."""

    def __init__(self, folders: Sequence[Path] = ()) -> None:
        self.folders = tuple(folders)
        self._loaded: dict[Path, Edition] = {}
        self._references: dict[tuple[Edition, str], Reference] = {}

    @refusing_as(Code.EDITION)
    def load(
        self, name: str, place: Place | None = None, locate: Callable[[str], Path] = Path
    ) -> Edition:
        """An edition by id or by path. `locate` turns a path's text into the path to read."""
        return self._built(self._layer(name, place or Place(), locate))

    @refusing_as(Code.EDITION)
    def reference(self, code: Edition, alias: str) -> Reference:
        if (code, alias) not in self._references:
            self._references[code, alias] = self._reference(code, alias)
        return self._references[code, alias]

    def _reference(self, code: Edition, alias: str) -> Reference:
        place = Place(str(code.folder / HEAD_FILE), key=f"references.{alias}")

        def locate(name: str) -> Path:
            return confined(name, code.folder, [code.folder, *self.folders], place)

        layer = self._layer(code.references[alias], place, locate)
        standards = (each.head.text("standard") for each in reversed(self._chain(layer)))
        name, standard = layer.head.text("name", layer.id), next(filter(None, standards), "")
        return Reference(layer.id, name, standard, partial(self._built, layer))

    @refusing_as(Code.EDITION)
    def _built(self, layer: Layer) -> Edition:
        loaded = _loaded_built_in if _is_ours(layer) else self._loaded
        if layer.folder not in loaded:
            new = build_edition(self._chain(layer), _is_ours)
            # The same edition as in the last build lets the calls of it stay too.
            loaded[layer.folder] = kept_while(layer.folder, new.is_as, lambda: new)
        return loaded[layer.folder]

    def ids(self) -> list[str]:
        layers = (*_built_in().values(), *self._users.values(), *_packaged().values())
        return list(dict.fromkeys(layer.id for layer in layers))

    def editions(self) -> list[Edition]:
        return [self.load(name) for name in self.ids()]

    def of_standard(self, edition: Edition) -> Iterator[Edition]:
        """The other editions of the same standard. A faulty one is passed over."""
        for name in self.ids():
            try:
                chain = self._chain(self._layer(name, Place(), Path))
                stated = [layer.head.text("standard") for layer in chain]
                if name != edition.id and edition.standard in stated:
                    yield self.load(name)
            except CalcError:
                continue

    def takes_elsewhere(self, edition: Edition, provision: str, name: str) -> bool:
        """Whether the same provision of another edition has a member of this name."""
        others = (other.provisions.get(provision) for other in self.of_standard(edition))
        return any(other and name in other.members for other in others)

    def _layer(self, name: str, place: Place, locate: Callable[[str], Path]) -> Layer:
        if not re.search(r"[/\\]|^\.", name):
            key = _bare(name)
            if layer := self._users.get(key) or _built_in().get(key) or _packaged().get(key):
                return layer
        folder = locate(name)
        folder = folder.parent if folder.name == HEAD_FILE else folder
        if len(name) < 250 and "\0" not in name and (folder / HEAD_FILE).is_file():
            return _own_id(read_layer(folder, installed=False))
        known = f"The editions are {listed(self.ids())}."
        meant = misspelt(name.lower(), self.ids())
        mend = Suggestion(name, meant, known) if meant else known
        raise Refusal(f"{name} is not an edition, or a folder with an {HEAD_FILE}", mend, place)

    def _chain(self, layer: Layer) -> list[Layer]:
        chain = [layer]
        while parent := chain[0].head.text("extends"):
            child, place = chain[0], chain[0].head.entries["extends"].place
            if len(chain) > _LONGEST_CHAIN:
                raise Refusal("extends goes round in a circle", "Extend an earlier edition.", place)

            def locate(name: str, child: Layer = child, place: Place = place) -> Path:
                return confined(name, child.folder, [child.folder, *self.folders], place)

            chain.insert(0, self._layer(parent, place, locate))
        return chain

    @cached_property
    def _users(self) -> dict[str, Layer]:
        for folder in self.folders:
            if not _edition_folders(folder):
                cause = f"there is no {HEAD_FILE} in this folder, or in those within it"
                raise Refusal(cause, "Check the folder's name.", Place(str(folder)))
        return _by_id(self.folders, installed=False)


def _is_ours(layer: Layer) -> bool:
    return layer.folder.parent == BUILT_IN


def _own_id(layer: Layer) -> Layer:
    if _bare(layer.id) in _built_in():
        mend = f'Give it an id of its own, and add extends = "{layer.id}" to amend that edition.'
        raise layer.head.fault("id", f"{layer.id} is the id of a built-in edition", mend)
    return layer


def _by_id(folders: Sequence[Path], installed: bool) -> dict[str, Layer]:
    layers: dict[str, Layer] = {}
    for folder in (inner for outer in folders for inner in _edition_folders(outer)):
        if folder.resolve().parent == BUILT_IN.resolve():
            continue
        layer = _own_id(read_layer(folder, installed))
        first = layers.setdefault(_bare(layer.id), layer)
        if first.folder.resolve() != folder.resolve():
            raise layer.head.fault("id", f"{layer.id} is also the id of {first.folder}")
    return layers
