"""Calls in a sheet's text, and edits that change only the text of one value.

The engine's parser refuses what is half typed, and that is just what an editor holds.
So this looks only at brackets, commas, quotes and comments.
"""

import csv
import io
import re
from collections.abc import Container, Iterator, Sequence
from itertools import accumulate, count
from typing import NamedTuple

from ..engine.errors import Place, Refusal
from ..engine.formulas.names import canonical
from ..engine.reading.fences import cut

# It stands for a value that is still to be typed, so that none is made up.
BLANK = "?"
NAME = r"[^\W\d][\w'’′]*"
_WIDEST_LINE = 100
# A mark that follows a figure or a letter is a foot, an inch or a prime.
_QUOTED = re.compile(r"""(?<![\w'’′"”″])(?:["“][^"”\n]*["”]|'[^'\n]*')|#.*""")
_NAMED = re.compile(rf"({NAME})\s*:?=(?!=)\s*")
_CALL = re.compile(rf"[ \t]*({NAME})\s*:?=\s*({NAME}(?:\.{NAME})?)\s*\(")

Steps = Sequence[str | int]


class Fence(NamedTuple):
    """Its lines run from `start` to `end`."""

    language: str
    case: str
    start: int
    end: int


class Item(NamedTuple):
    """An argument, or an item of a list. Its name, if it has one, starts at `head`."""

    name: str
    head: int
    start: int
    end: int


class Call(NamedTuple):
    """`key` is its full name. `opening` and `closing` are where its brackets are."""

    key: str
    callee: str
    start: int
    opening: int
    closing: int


class Source:
    """`code` is the text with its comments blank and its quoted words hidden, place for place."""

    def __init__(self, text: str) -> None:
        self.text, lines = text, text.split("\n")
        self.code = _QUOTED.sub(lambda m: (" " if m[0][0] == "#" else "~") * len(m[0]), text)
        self.starts = [0, *accumulate(len(line) + 1 for line in lines)]
        self.fences = []
        for span in cut([Place("", row, 0, line) for row, line in enumerate(lines, 1)], []):
            if span.language:
                case, row = re.search(r"case\s*=\s*\W?(\w+)", span.options), span.opening.line
                ends = self.starts[row], self.starts[row + len(span.lines)]
                self.fences.append(Fence(span.language, case[1] if case else "", *ends))

    def fence_at(self, at: int) -> Fence | None:
        return next((fence for fence in self.fences if fence.start <= at < fence.end), None)

    def line_of(self, at: int) -> int:
        return self.text.count("\n", 0, at) + 1

    def line_end(self, at: int) -> int:
        return self.starts[self.line_of(at)] - 1

    def calls(self) -> Iterator[Call]:
        """Lines like `x = f(...)`, be `f` a function, a provision or a part."""
        for fence in (fence for fence in self.fences if fence.language == "calc"):
            at = fence.start
            while at < fence.end:
                if found := _CALL.match(self.code, at, fence.end):
                    key = ".".join(filter(None, (fence.case, canonical(found[1]))))
                    at = self.closing(found.end() - 1)
                    yield Call(key, found[2], found.start(1), found.end() - 1, at)
                at = self.code.index("\n", at) + 1

    def call(self, key: str) -> Call:
        for call in self.calls():
            if call.key == key and self.code[call.closing] == ")":
                return call
        raise Refusal(f"the sheet has no whole call named {key}", "Mend it in the text.")

    def _marks(self, start: int) -> Iterator[tuple[int, str]]:
        """Each comma and line end that is in no further bracket, and last the closing bracket."""
        depth, fence = 0, self.fence_at(start)
        for mark in re.compile(r"[][(),\n]|->").finditer(
            self.code, start, fence.end if fence else 0
        ):
            depth += (mark[0] in "([") - (mark[0] in ")]")
            if depth < 0 or (not depth and mark[0] not in ")]"):
                yield mark.start(), mark[0]
            if depth < 0:
                return

    def closing(self, opening: int) -> int:
        """One that is never closed runs on over the indented lines below it."""
        for at, mark in self._marks(opening + 1):
            if mark in ")]":
                return at
        return opening + len(re.split(r"\n(?![ \t])", self.code[opening:], maxsplit=1)[0])

    def items(self, opening: int) -> list[Item]:
        closing, items = self.closing(opening), list[Item]()
        commas = [at for at, mark in self._marks(opening + 1) if mark == "," and at < closing]
        for before, after in zip([opening, *commas], [*commas, closing], strict=True):
            part = self.code[before + 1 : after]
            head, end = after - len(part.lstrip()), before + 1 + len(part.rstrip())
            if named := _NAMED.match(self.code, head, after):
                items.append(Item(canonical(named[1]), head, min(named.end(), end), end))
            elif head < end and items and items[-1].name and part[0].isdigit():
                # Among named arguments, 8,095 is one number.
                items[-1] = items[-1]._replace(end=end)
            elif head < end:
                items.append(Item("", head, head, end))
        return items

    def value(self, item: Item | None) -> str:
        """On one line."""
        own = self.text[item.start : item.end] if item else ""
        return re.sub(r"\s*\n\s*", " ", _QUOTED.sub(lambda m: m[0] * (m[0][0] != "#"), own))

    def inside(self, item: Item | None) -> tuple[str, int]:
        """Where a value is all one `word(...)` or `[...]`: that word or `[`, and its bracket."""
        found = item and re.compile(r"(\w+)\s*\(|\[").match(self.code, item.start)
        if item and found and self.closing(found.end() - 1) == item.end - 1:
            return found[1] or "[", found.end() - 1
        return "", 0

    def spliced(self, start: int, end: int, new: str) -> str:
        return self.text[:start] + new + self.text[end:]

    def with_value(self, opening: int, path: Steps, value: str) -> str:
        """`path` has a name for an argument, and a number for an item. No value removes it."""
        (step, *rest), items = path, self.items(opening)
        item = next((it for index, it in enumerate(items) if step in (it.name, index)), None)
        word, inner = self.inside(item)
        if rest and word:
            if value or rest[1:] or [it.name for it in self.items(inner)] != rest:
                return self.with_value(inner, rest, value)
            # A load without its last share is missing, and not zero.
            value = "" if item and item.name else BLANK
        elif rest and value:
            value = f"load({rest[0]} = {value})" if isinstance(rest[0], str) else f"[{value}]"
        elif rest:
            return self.text
        if item:
            return self.spliced(item.start, item.end, value) if value else self._without(item)
        if not value:
            return self.text
        new = f"{step} = {value}" if isinstance(step, str) else value
        if not items:
            return self.spliced(opening + 1, opening + 1, new)
        end = items[-1].end
        # What is still to be typed of the value needs room too.
        is_full = end - self.text.rfind("\n", 0, end) + len(new) > _WIDEST_LINE - 20
        wraps = is_full and not self.code[:opening].endswith("load")
        return self.spliced(end, end, (",\n    " if wraps else ", ") + new)

    def _without(self, item: Item) -> str:
        """Comments stay."""
        comma = len(self.text[: item.head].rstrip()) - 1
        if self.code[comma] == ",":
            return self.spliced(comma, item.end, "")
        after = re.compile(r"(\s*), *").match(self.code, item.end)
        kept = self.text[item.end : after.end(1)].strip(" ") if after else ""
        return self.spliced(item.head, after.end() if after else item.end, kept)

    def value_at(self, place: Place) -> Item:
        """That of the line, the argument or the figure that starts here."""
        head = self.starts[place.line - 1] + place.column - 1
        named = _NAMED.match(self.code, head)
        start = named.end() if named else head
        thousands = re.compile(r",\d{3}" if named else "(?!)")
        end = next(at for at, _ in self._marks(start) if not thousands.match(self.code, at))
        return Item("", head, start, start + len(self.code[start:end].rstrip()))

    def description(self, call: Call) -> Item:
        """The comment that ends the call, with its # at `head`."""
        end = self.line_end(call.closing)
        head = call.closing + len(self.code[call.closing : end].rstrip())
        return Item(
            "", head, end - len(self.text[head:end].lstrip().removeprefix("#").lstrip()), end
        )

    def with_description(self, call: Call, words: str) -> str:
        old, words = self.description(call), " ".join(words.split())
        if words and "#" in self.text[old.head : old.start]:
            return self.spliced(old.start, old.end, words)
        return self.spliced(old.head, old.end, f"   # {words}" if words else "")

    def with_lines(self, at: int, lines: str) -> str:
        """After the statement that `at` is in, or else in a new fence."""
        fence = self.fence_at(at)
        if fence and fence.language == "calc":
            at = max([at, *(call.closing for call in self.calls() if call.start <= at)])
            return self.spliced(self.line_end(at), self.line_end(at), f"\n{lines}")
        return self._with_fence(at, f"calc\n{lines}")

    def _with_fence(self, at: int, fenced: str) -> str:
        """Before the first line of prose, a place is no more than where the cursor started."""
        front = re.match(r"(?s)\s*---\n.*?\n(?:---|\.\.\.)", self.text)
        at = len(self.text) if at <= (front.end() if front else 0) else at
        for fence in self.fences:
            if self.starts[self.line_of(fence.start) - 2] <= at < fence.end:
                at = fence.end
        before, after = self.text[: self.line_end(at)], self.text[self.line_end(at) + 1 :]
        return (
            f"{before.rstrip()}\n\n```{fenced}\n```\n"
            + "\n" * bool(after.strip()[:1])
            + after.lstrip("\n")
        )

    def with_code(self, alias: str, edition: str, own_alias: str) -> str:
        """`own_alias` is for a building code that `codes` names on its own line."""
        front = re.match(r"(?s)\s*---\n(.*?)^(?:---|\.\.\.)", self.text, re.MULTILINE)
        if not front:
            return f"---\ncodes:\n  {alias}: {edition}\n---\n\n{self.text}"
        line = re.compile(r"(?m)^codes *:([^#\n]*)(.*\n)( +)?").search(self.text, 0, front.end(1))
        if not line:
            return self.spliced(front.end(1), front.end(1), f"codes:\n  {alias}: {edition}\n")
        if "{" in line[1]:
            at = self.text.index("{", line.start()) + 1
            return self.spliced(at, at, f"{alias}: {edition}, ")
        entries = [f"{own_alias}: {line[1].strip()}"] * bool(line[1].strip()) + [
            f"{alias}: {edition}"
        ]
        below = "".join(f"{line[3] or '  '}{entry}\n" for entry in entries)
        return self.spliced(line.start(1), line.end(2), " " * (line[2] != "\n") + line[2] + below)

    def with_table(self, at: int, copied: str) -> str:
        """Cells that were copied from a spreadsheet, as a table, or as more rows of one."""
        cells = csv.reader(io.StringIO(copied.strip("\r\n")), delimiter="\t")
        rows = [[" ".join(cell.split()).replace("|", "/") for cell in row] for row in cells]
        rows = [row + [""] * (max(map(len, rows)) - len(row)) for row in rows if any(row)]
        widths = [max(3, *map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in rows]
        fence = self.fence_at(at)
        in_table = fence is not None and fence.language == "table"
        if not (fence and in_table and self.text[fence.start : fence.end].strip()):
            if any(re.fullmatch(r"[-+]?[\d.,]+", cell) for row in rows[:1] for cell in row):
                # Or else a row of figures would be taken for the headings.
                mend = "Copy them with a row of headings, like Span [ft]."
                raise Refusal("these cells have a figure in their first row", mend)
            lines.insert(1, "|" + "|".join("-" * (width + 2) for width in widths) + "|")
        if not in_table:
            name = unused("table_", {*re.findall(r"\w+", self.text)})
            return self._with_fence(at, "\n".join([f"table name={name}", *lines]))
        end = self.line_end(at)
        return self.spliced(end, end, "\n" * (self.text[end - 1] != "\n") + "\n".join(lines))


def unused(stem: str, taken: Container[str]) -> str:
    return next(name for number in count(1) if (name := f"{stem}{number}") not in taken)


def require_one_value(value: str) -> None:
    """What is half typed in a form must not spill into the rest of its call."""
    source = Source(f"```calc\nf({value})\n```")
    code, opening = source.code[10:-5], 9
    items = source.items(opening)
    if (
        source.closing(opening) != opening + len(value) + 1
        or code.count("(") != code.count(")")
        or re.search(r"""[\n#]|,\s*$|(?<![\w'"])["']""", code)
        or items[1:]
        or any(item.name for item in items)
    ):
        raise Refusal("this is not one whole value", "Check its brackets, quotes and commas.")
