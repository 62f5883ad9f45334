"""Running text with the symbols in it typeset."""

import re
from functools import lru_cache

from .document import Inline, Inlines, Math, Styled
from .formulas.boxes import Box, Script, Typed, Word
from .formulas.notation import symbol, upright

# It may follow a factor, as in 0.6W_rev.
NAME = re.compile(
    r"(?:(?<![\w.'\"/\\-])|(?:(?<=\.\d)|(?<=\.\d\d)|(?<=\.\d\d\d))(?=[A-Z]_))"
    r"((?:[A-Za-z]\w*\.)*[A-Za-z][A-Za-z0-9]*'*(?:_[A-Za-z0-9]+)+)(?![\w'\"]|\.\w)"
)
_COMBINATION = re.compile(r"(?<![\w.])[\d.]*[A-Z] [+-] [\d.]*[A-Z](?![A-Za-z])|^[A-Z]_[a-z]+$")


def typeset(name: str, text: str) -> Box:
    """In a combination, a load stays upright, as those with no subscript do."""
    if _COMBINATION.search(text) and isinstance(load := upright(name), Script):
        return Typed([load], Word(name))
    return symbol(name)


@lru_cache(maxsize=1024)
def with_symbols(text: str) -> Inlines:
    """A name that is made of words stays as it is typed."""
    content: list[Inline] = []
    for index, part in enumerate(NAME.split(text)):
        if index % 2 == 0:
            content += [part] if part else []
        elif all(len(letter) == 1 for letter in symbol(part).letters):
            content.append(Math(typeset(part, text)))
        else:
            content.append(Styled("code", [part]))
    return tuple(content)
