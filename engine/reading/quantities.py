"""Numbers with their units, as they are typed and as they stand on drawings."""

import re
import unicodedata
from typing import NamedTuple

from .. import limits
from ..errors import Place, Refusal
from ..formulas.expression import Number, number
from ..units.registry import (
    MOST_PARTS,
    NO_UNIT,
    SQUARE,
    SUPERSCRIPTS,
    UNIT_POWER,
    UNIT_WORD,
    Unit,
    parse_unit,
    word_parts,
)

VULGAR = "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
_DECIMAL = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
# Most numbers are short, and plainly have no unit.
_BARE = re.compile(r"(?:0|[1-9][0-9]{0,8})(?:\.[0-9]{1,9})?(?=[)\]]|, | [-+] |\*[^*]|$)")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9])(?:\.[0-9]*)?")
_FRACTION = re.compile(
    rf"(?:([0-9]{{1,9}})( +|-|(?=[{VULGAR}])))?"
    rf"(?:([0-9]{{1,9}})/([0-9]{{1,9}})(?![0-9.]|,[0-9]{{3}})|([{VULGAR}]))"
)
_POWER_OF_TEN = re.compile(r"10(?:(?:\^|\*\*)([-+]?[0-9]{1,3})|(⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,3}))")
_UNIT_PART = re.compile(rf"({UNIT_WORD})(?![('_]|\.\w*_)(?:\.?(?:{UNIT_POWER}))?")
_TIMES = re.compile(r" ?[xX] ?")
_BRACKETED = re.compile(r" *\[([^\[\]]*)\]")
_MARK = re.compile(r"""''|"|'""")
_SLOPE = re.compile(r'"/ft\b')
_GAP = re.compile(r" *")
_INCHES_FOLLOW = re.compile(rf"( *+-? *+)(?=[0-9{VULGAR}]|\.[0-9])")
_FOOT, _INCH = parse_unit("ft"), parse_unit("in")


class UnitWord(NamedTuple):
    """A word read as a unit, which might also be a name. Its number is at `start`."""

    word: str
    place: Place
    before: str
    whole: str
    start: Place


class _Amount(NamedTuple):
    typed: str
    magnitude: float
    unit: Unit
    end: int
    words: tuple[UnitWord, ...] = ()


def read_quantity(
    code: str, start: int, place: Place, commas_separate: bool
) -> tuple[Number, int, tuple[UnitWord, ...]]:
    """The quantity at `start`, where it ends, and the words that were read as its unit."""
    if bare := _BARE.match(code, start):
        return number(bare[0], float(bare[0]), place=place), bare.end(), ()
    amount = _amount(code, start, place, commas_separate)
    if amount.unit is _FOOT:
        amount = _with_inches(amount, code, start, place)
    node = number(amount.typed, amount.magnitude, amount.unit, place)
    vanished = node.value < 1 / limits.MAGNITUDE and re.match(r"[0.]*[1-9]", amount.typed)
    if not node.value <= limits.MAGNITUDE or vanished or len(amount.typed) > 60:
        raise Refusal("this number is too large, too small or too long to work with")
    return node, amount.end, amount.words


def _amount(code: str, start: int, place: Place, commas_separate: bool) -> _Amount:
    if fraction := _fraction(code, start, place):
        return fraction
    if power := _POWER_OF_TEN.match(code, start):
        typed = f"1e{_exponent(power)}"
        amount = _with_unit(typed, float(typed), code, start, power.end(), place)
        if amount.unit is not NO_UNIT:
            return amount
    match = _THOUSANDS.match(code, start)
    if match and commas_separate:
        joined, apart = match[0].replace(",", ""), match[0].replace(",", ", ")
        mend = f"Write {joined} for one number, or {apart} for more than one."
        raise Refusal(f"{match[0]} could be one number or more than one", mend)
    match = match or _DECIMAL.match(code, start)
    if match is None:
        raise Refusal("this number cannot be read")
    typed = match[0].replace(",", "").lower().removesuffix(".").replace("e+", "e")
    typed = re.sub(r"^0*(?=[0-9])|^(?=\.)", lambda m: "0" * (typed[0] == "."), typed)
    end = match.end()
    times = None if "e" in typed else _TIMES.match(code, end)
    if times and (power := _POWER_OF_TEN.match(code, times.end())):
        typed, end = f"{typed}e{_exponent(power)}", power.end()
    return _with_unit(typed, float(typed), code, start, end, place)


def _exponent(power_of_ten: re.Match[str]) -> int:
    return int(power_of_ten[1] or power_of_ten[2].translate(SUPERSCRIPTS))


def _fraction(code: str, start: int, place: Place) -> _Amount | None:
    match = _FRACTION.match(code, start)
    if match is None:
        return None
    whole, gap, top, bottom, vulgar = match.groups()
    before = code[max(0, start - 12) : start]
    if not vulgar and re.search(r"(\^|\*\*) *-? *$", before):
        return None
    if vulgar:
        top, bottom = unicodedata.normalize("NFKC", vulgar).split("⁄")
    if int(bottom) == 0:
        raise Refusal(f"{match[0]} divides by zero")
    if "⁄" in place.text[start : match.end()] and not whole and int(top) > max(10, int(bottom)):
        # This is how 1½ pastes from a PDF.
        mend = f"Write {top[:-1]} {top[-1]}/{bottom}, or {top}/{bottom} with a plain slash."
        raise Refusal(f"{top}/{bottom} may be a mixed number that has lost its space", mend)
    typed = f"{whole} {top}/{bottom}" if whole else f"{top}/{bottom}"
    magnitude = int(whole or 0) + int(top) / int(bottom)
    amount = _with_unit(typed, magnitude, code, start, match.end(), place)
    if amount.unit is NO_UNIT and (gap == "-" or not (whole or vulgar)):
        return None
    spelt = code[start : amount.end]
    crowded = before.endswith(("/", "*") if gap == "-" else "/") and not vulgar
    if whole and int(top) >= int(bottom):
        mend = f"Write {whole} + {top}/{bottom} with its units, or as a decimal."
        raise Refusal(f"in {spelt}, the fraction is not less than one", mend)
    if crowded:
        mend = f"Put a fraction in brackets, like ({spelt}), or put spaces around the operators."
        raise Refusal(f"{spelt} can be read two ways here", mend)
    return amount


def _with_unit(typed: str, size: float, code: str, start: int, end: int, place: Place) -> _Amount:
    if slope := _SLOPE.match(code, end):
        return _Amount(typed, size, parse_unit("in/ft"), slope.end())
    if mark := _MARK.match(code, end):
        return _Amount(typed, size, _FOOT if mark[0] == "'" else _INCH, mark.end())
    if bracketed := _BRACKETED.match(code, end):
        return _Amount(typed, size, parse_unit(bracketed[1]), bracketed.end())
    first = position = _GAP.match(code, end).end()  # type: ignore[union-attr]
    if (square := SQUARE.match(code, first)) and word_parts(square[2]):
        return _Amount(typed, size, parse_unit(square[0]), square.end())
    spans: list[tuple[int, int]] = []
    while len(spans) <= MOST_PARTS and (part := _UNIT_PART.match(code, position)):
        if not word_parts(part[1]):
            break
        spans.append(part.span(1))
        end = part.end()
        if code[end : end + 1] == "." and not code[end + 1 : end + 2].isalnum():
            end += 1
        if code[end : end + 1] not in ("*", "/", "-", "."):
            break
        position = end + 1
        if (square := SQUARE.match(code, position)) and word_parts(square[2]):
            end = square.end()
            break
    if not spans:
        return _Amount(typed, size, NO_UNIT, end)
    words = tuple(
        UnitWord(
            code[a:b],
            place._replace(column=a + 1, width=b - a),
            code[start:a] if a > first else "",
            code[start:end],
            place,
        )
        for a, b in spans
    )
    return _Amount(typed, size, parse_unit(code[first:end]), end, words)


def _with_inches(feet: _Amount, code: str, start: int, place: Place) -> _Amount:
    follow = _INCHES_FOLLOW.match(code, feet.end)
    if follow is None:
        return feet
    inches = _amount(code, follow.end(), place, commas_separate=False)
    gap, marked = follow[1], code[feet.end - 1] == "'"
    if inches.unit is not _INCH or (" - " in gap and not marked):
        return feet
    typed = f"{feet.typed}'-{inches.typed}\""
    if ("-" in gap and (gap != "-" or not marked)) or inches.magnitude >= 12:
        mend = f"Write {feet.typed} ft - {inches.typed} in to subtract"
        mend += f", or {typed} for one length." if inches.magnitude < 12 else "."
        raise Refusal(f"{code[start : inches.end]} could be one length or a subtraction", mend)
    return _Amount(typed, feet.magnitude + inches.magnitude / 12, _FOOT, inches.end)


def half_last_digit(printed: Number) -> float:
    """Half of one in the last place of a printed figure, in base units."""
    if not _DECIMAL.fullmatch(printed.sign):
        return 0.0
    mantissa, _, exponent = printed.sign.partition("e")
    place = int(exponent or 0) - len(mantissa.partition(".")[2])
    return 0.5 * 10.0 ** max(-300, min(300, place)) * printed.unit.factor
