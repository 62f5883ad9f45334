"""One spelling for each name, however it was typed."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from functools import lru_cache

from ..errors import Place

# A name within an edition's text.
PLACEHOLDER = re.compile(r"\{([\w']+)\}")
_ITEM = re.compile(r"(.+)\[([0-9]{1,9})\]")
_LETTERS = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
)
GREEK = dict(zip(_LETTERS.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
GREEK |= {name.capitalize(): letter.upper() for name, letter in GREEK.items()}
_SPELT_OUT = str.maketrans({letter: name for name, letter in GREEK.items()} | {"′": "'", "’": "'"})


@lru_cache(maxsize=65536)
def canonical(name: str) -> str:
    """`α` is `alpha`, `K₁` is `K_1`, and `f_c'` is `f'_c`."""
    if name.isascii() and "'" not in name:
        return name
    name = re.sub(r"_?([₀-₉ₐ-ₜ]+)", r"_\1", name).replace("∆", "Δ").replace("″", "''")
    name = unicodedata.normalize("NFKC", name).translate(_SPELT_OUT)
    return ".".join(map(_primes_first, name.split(".")))


def _primes_first(name: str) -> str:
    base, bar, subscript = name.partition("_")
    return base + "'" * subscript.count("'") + bar + subscript.replace("'", "")


def multiplied(factors: Sequence[str], place: Place) -> str:
    """Factors that stand at `place` with no * between them, as they must be written there."""
    before, rest = place.text[: max(0, place.column - 1)].rstrip(), place.text[place.column - 1 :]
    power = re.match(" *".join(map(re.escape, factors)) + r"( *(?:\^|\*\*) *[\w.]+|[²³⁴])?", rest)
    product = "*".join(factors) + ((power and power[1]) or "")
    return f"({product})" if before.endswith(("/", "÷", "^", "**")) else product


def run_together(name: str, known: Collection[str]) -> list[str]:
    """The known names that `wL` is made of, if it is made of them."""
    splits: dict[int, list[str]] = {0: []}
    for end in range(1, len(name) + 1):
        for start in list(splits):
            if name[start:end] in known:
                splits.setdefault(end, [*splits[start], name[start:end]])
    return splits.get(len(name), [])


class Key(str):
    """A full name, like `wind.J[2].M`. It is the text that users type, and knows its parts.

    It lies `within` a case, a call or a table. `item` counts from 0. An `aside` tells apart a value
    that has no name of its own.
    """

    __slots__ = ("aside", "item", "name", "within")
    name: str
    within: "Key | None"
    item: int | None
    aside: str

    def __new__(
        cls, name: str, within: "Key | None" = None, item: int | None = None, aside: str = ""
    ) -> "Key":
        own = name if item is None else f"{name}[{item + 1}]"
        own = f"{own}@{aside}" if aside else own
        key = str.__new__(cls, within + "." + own if within else own)
        key.name, key.within, key.item, key.aside = name, within, item, aside
        return key

    def at(self, item: int | None) -> "Key":
        return Key(self.name, self.within, item, self.aside)

    @property
    def depth(self) -> int:
        return self.within.depth + 1 if self.within else 0

    @property
    def without_items(self) -> "Key":
        return Key(self.name, self.within.without_items if self.within else None)


def typed_key(name: str, within: Key | None = None) -> Key:
    """A name as it is typed."""
    if name.isidentifier():
        return Key(name, within)
    outer, _, name = name.rpartition(".")
    within = typed_key(outer, within) if outer else within
    item = _ITEM.fullmatch(name)
    return Key(item[1], within, int(item[2]) - 1) if item else Key(name, within)
