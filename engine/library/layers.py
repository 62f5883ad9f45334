"""One folder of an edition: its head, and its other files, each parsed when it is first needed."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..editions.sections import Section, Value, as_section, join, parse_toml
from ..errors import Place, Refusal
from ..files import confined, read_text
from ..spelling import did_you_mean

FORMAT = 1

HEAD_FILE = "edition.toml"


class Layer(NamedTuple):
    """One folder of the chain that `extends` makes. An installed one is the user's own choice."""

    folder: Path
    head: Section
    text: str
    installed: bool

    @property
    def id(self) -> str:
        return self.head.text("id", None).lower()


def read_layer(folder: Path, installed: bool, is_ours: bool = False) -> Layer:
    place = Place(str(folder))
    path = folder / HEAD_FILE if is_ours else confined(HEAD_FILE, folder, [folder], place)
    text = read_text(path)
    head = parse_toml(text, path, "", 0)
    if head.get("format", object, FORMAT) != FORMAT:
        raise head.fault("format", f"this calcbook reads format {FORMAT}", "Install a newer one.")
    names = ("id", "name", "standard", "title")
    head.allow("format", *names, "extends", "sources", "preferred", "references")
    head.text("id", None)
    return Layer(folder, head, text, installed)


_HEADING = re.compile(r"\n\[+(\w+)(?:\.(\w+))?(\]\nremove)?")
_FORMULAS = ("expr", "branches", "converges_to", "check")
_SHAREABLE = ("clause", "unit", "like", "min", "above", "confirmed", "cite", "clause_confirmed")


class Topics:
    """A layer's files. `sources` are what its `cite` keys stand for.

    Our own files are `regular`: their headings show what each holds without its being parsed.
    """

    def __init__(self, layer: Layer, number: int, sources: Section, regular: bool) -> None:
        self.layer, self.regular = layer, regular
        self._number, self._sources = number, sources
        self.texts = dict(_files(layer.folder, regular))
        self._removed: set[str] = set()
        self._parsed: dict[Path, Section] = {}
        self._holders: dict[tuple[str, ...], list[Path]] = {}
        self.with_loads: list[str] = []
        for path in self.texts:
            for key in dict.fromkeys(self._keys_in(path)):
                self._holders.setdefault(key, []).append(path)

    def _keys_in(self, path: Path) -> list[tuple[str, ...]]:
        if self.regular:
            found = dict.fromkeys(_HEADING.findall(f"\n{self.texts[path]}"))
            headings = [(top, name) for top, name, _ in found]
            self._removed |= {name or top for top, name, removes in found if removes}
        else:
            section = self._file(path)
            tops = section.without("tables").entries.items()
            headings = [(k, "loads" * (isinstance(s, Section) and "loads" in s)) for k, s in tops]
            headings += [("tables", name) for name in section.section("tables").entries]
        self.with_loads += [top for top, name in headings if name == "loads"]
        return [(top, name) if top == "tables" else (top,) for top, name in headings]

    def _file(self, path: Path) -> Section:
        if path not in self._parsed:
            section = parse_toml(self.texts[path], path, self.layer.id, self._number)
            for _, provision in section.sections("tables", "examples"):
                _spread_shared(provision)
            _put_in_sources(section, self._sources)
            self._parsed[path] = section
        return self._parsed[path]

    def names(self, *group: str) -> list[str]:
        """Those of its provisions, or with "tables", of its tables."""
        return [key[-1] for key in self._holders if key[:-1] == group and key != ("examples",)]

    def may_remove(self, name: str) -> bool:
        """Our own files say so on the line after its heading."""
        return not self.regular or name in self._removed

    def section(self, *key: str) -> Section | None:
        """What all the files state under one heading. Ask once: it joins them in place."""
        joined = Section(Place(str(self.layer.folder)))
        for path in self._holders.get(key, ()):
            holder = self._file(path).section(key[0]) if key[1:] else self._file(path)
            join(joined, Section(holder.place, {key[-1]: holder.entries[key[-1]]}))
        return joined.section(key[-1]) if joined.entries else None

    def examples(self) -> Iterator[Section]:
        for path in self._holders.get(("examples",), ()):
            for index, example in enumerate(self._file(path).get("examples", list, []), 1):
                place = Place(str(path), key=f"examples[{index}]")
                if not isinstance(example, dict):
                    raise Refusal("an example starts with the heading [[examples]]", "", place)
                section = as_section(example, place, self.layer.id, self._number)
                _put_in_sources(section, self._sources)
                yield section


def _files(folder: Path, is_ours: bool) -> Iterator[tuple[Path, str]]:
    for path in sorted(folder.iterdir(), key=lambda path: path.name):
        name, place = path.name.lower(), Place(str(path))
        if name.endswith(".toml.txt"):
            raise Refusal("this file would be ignored", "Take .txt off its name.", place)
        if name.endswith(".toml") and name != HEAD_FILE and not name.startswith((".", "~")):
            text = read_text(path if is_ours else confined(path.name, folder, [folder], place))
            if not text.strip():
                raise Refusal("this file is empty", "Save it again, or delete it.", place)
            yield path, text


def _spread_shared(provision: Section) -> None:
    """`[PROVISION.shared]` holds for the formulas of its own file, and so for no amendment's."""
    shared = provision.entries.get("shared")
    # With a title, it is a step that happens to have this name.
    if not isinstance(shared, Section) or "title" in shared or "expr" in shared:
        return
    shared.allow(*_SHAREABLE)
    del provision.entries["shared"]
    for member in (*provision.entries.values(), *provision.section("checks").entries.values()):
        if isinstance(member, Section) and not member.entries.keys().isdisjoint(_FORMULAS):
            stated = [*member.entries, *(["cite"] if "source" in member else [])]
            stated += ["unit", "like"] if "unit" in member or "like" in member else []
            stated += ["unit", "like", "min", "above"] if "check" in member else []
            member.entries |= shared.without(*stated).entries


def _put_in_sources(section: Section, sources: Section) -> None:
    for entry in section.entries.values():
        if isinstance(entry, Section):
            _put_in_sources(entry, sources)
    if isinstance(cite := section.entries.get("cite"), Value):
        if (name := section.text("cite")) not in sources or "source" in section:
            mend = f"Name it under [sources] in {HEAD_FILE}, and give cite or source, not both."
            mend = did_you_mean(name, sources.entries, mend)
            raise section.fault("cite", f"{name} cannot be cited", mend)
        section.entries["source"] = Value(sources.text(name), *cite[1:])
        del section.entries["cite"]
