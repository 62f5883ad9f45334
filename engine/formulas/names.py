"""One spelling for each name, however it was typed."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from functools import lru_cache

from ..errors import Place

# A name within an edition's text.
PLACEHOLDER = re.compile(r"\{([\w']+)\}")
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


def name_and_item(name: str) -> tuple[str, int | None]:
    """`F[2]` is F and, counting from 0, its item 1."""
    match = re.fullmatch(r"(.+)\[([0-9]{1,9})\]", name)
    return (match[1], int(match[2]) - 1) if match else (name, None)
