"""The one place where users' files are read and written."""

import codecs
import errno
import hashlib
import os
import re
import secrets
import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from types import MappingProxyType

from . import limits
from .errors import Place, Refusal, refusing_as
from .spelling import did_you_mean
from .topics import Code

_STRAY = re.compile("[\udc80-\udcff]")
# UTF-32 first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

# A result does not know which sheets, editions and schedules led to it, so the process keeps
# them all. It leaves out a file that is still as the process wrote it: no one's work is in that.
_READ_BY_PROCESS: set[Path] = set()
_WRITTEN: dict[Path, tuple[int, ...]] = {}
_RECORDS: ContextVar[tuple[set[Path], ...]] = ContextVar("records", default=())
_UNSAVED: ContextVar[Mapping[Path, bytes]] = ContextVar("unsaved", default=MappingProxyType({}))


@contextmanager
def unsaved(texts: Mapping[Path, str]) -> Iterator[None]:
    """Within the block, these files read as an editor holds them, whether or not they exist."""
    token = _UNSAVED.set({path.resolve(): text.encode() for path, text in texts.items()})
    try:
        yield
    finally:
        _UNSAVED.reset(token)


def _held(path: Path) -> bytes | None:
    return _UNSAVED.get().get(path.resolve()) if _UNSAVED.get() else None


@contextmanager
def recording_reads(paths: set[Path]) -> Iterator[None]:
    """Add to `paths` every file that is asked for, whether or not it can be read.

    These files are kept from being written over only within the block.
    """
    token = _RECORDS.set((*_RECORDS.get(), paths))
    try:
        yield
    finally:
        _RECORDS.reset(token)


def _record(path: Path) -> None:
    for paths in _RECORDS.get():
        paths.add(path)
    if not _RECORDS.get() and _WRITTEN.get(path) != stamp(path):
        _READ_BY_PROCESS.add(path)


def stamp(path: Path | os.DirEntry[str]) -> tuple[int, ...]:
    """What changes when a file is saved. Empty if the file is out of reach."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return ()
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino


def stamps(paths: Iterable[Path]) -> dict[Path, tuple[int, ...]]:
    """For watching. Windows opens a file to tell of it, and an editor cannot then replace it.

    So there the folder's listing is asked, which opens no file.
    """
    listings: dict[Path, dict[str, os.DirEntry[str]]] = {}
    found = {}
    for path in paths:
        if sys.platform == "win32" and path.parent not in listings:
            listings[path.parent] = {}
            with suppress(OSError, ValueError), os.scandir(path.parent) as entries:
                listings[path.parent] = {entry.name.casefold(): entry for entry in entries}
        found[path] = stamp(listings.get(path.parent, {}).get(path.name.casefold(), path))
    return found


@refusing_as(Code.FILE)
def read_bytes(path: Path, most: int = limits.TEXT_FILE_BYTES, generated: bool = False) -> bytes:
    """A `generated` file holds no one's work, so it may be written over afterwards."""
    place = Place(str(path))
    try:
        if not generated:
            _record(path.absolute())
        if (held := _held(path)) is not None:
            return held
        if not path.is_file():
            if path.exists():
                raise Refusal("this is not a file", "Name a file, not a folder.", place)
            beside = [p.name for p in path.parent.iterdir()] if path.parent.is_dir() else []
            mend = did_you_mean(path.name, beside, "Check the name and the folder.")
            raise Refusal("there is no such file", mend, place)
        if path.stat().st_size > most:
            cause = f"the file is larger than the limit of {most // 1_000_000} MB"
            raise Refusal(cause, "Split it into smaller files.", place)
        return path.read_bytes()
    except (OSError, ValueError) as error:
        raise Refusal(f"the file cannot be read: {_why(error)}", "", place) from None


@refusing_as(Code.FILE)
def read_text(path: Path, most: int = limits.TEXT_FILE_BYTES) -> str:
    """A text file however Windows saved it, with \\n line ends."""
    return decoded(read_bytes(path, most), path)


def decoded(data: bytes, path: Path) -> str:
    with suppress(UnicodeError):
        encoding = marked_encoding(data)
        text = data.decode(encoding) if encoding else _unmarked(data, path)
        if "\0" not in text:
            return plain_lines(text)
    cause = "this is not text in UTF-8, UTF-16 or Windows-1252"
    raise Refusal(cause, "Save it as plain text, in UTF-8.", Place(str(path)))


def _unmarked(data: bytes, path: Path) -> str:
    with suppress(UnicodeError):
        return data.decode("utf-8")
    text = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY.findall(text))
    if len(re.findall(r"[^\0-\x7f]", text)) >= 2 * strays:
        # UTF-8, with a few characters pasted in from a Windows-1252 file.
        return _STRAY.sub(lambda m: bytes([ord(m[0]) - 0xDC00]).decode("cp1252"), text)
    if re.search(rb"[\xa1-\xff]{4}", data):
        warnings.warn(
            f"{path} was read as Windows-1252. If its words look wrong, save it as UTF-8",
            stacklevel=1,
        )
    return data.decode("cp1252")


def plain_lines(text: str) -> str:
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def marked_encoding(data: bytes) -> str:
    """The encoding that a byte-order mark, or the zeros of UTF-16, give away."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    if head[1::2].count(0) > len(head) / 4:
        return "utf-16-le"
    return "utf-16-be" if head[0::2].count(0) > len(head) / 4 else ""


@refusing_as(Code.FILE)
def confined(name: str, folder: Path, allowed: Sequence[Path], place: Place) -> Path:
    """The file that a sheet or an edition names, if it lies within an allowed folder."""
    path = folder / name.replace("\\", "/")
    roots = [Path(os.path.abspath(root)) for root in allowed]  # noqa: PTH100
    try:
        roots += [root.resolve() for root in roots]
        # The spelling is tested before links are followed: on Windows, merely resolving
        # \\host\share would contact that host.
        spelt = Path(os.path.abspath(path))  # noqa: PTH100
        inside = _within(spelt, roots) and _within(path.resolve(), roots)
    except (OSError, ValueError, RuntimeError) as error:
        raise Refusal(f"{name} cannot be read: {_why(error)}", "", place) from None
    if not inside:
        mend = "Copy it into the folder, or allow the folder that holds it with --allow FOLDER."
        raise Refusal(f"{name} is outside the folder of the file that names it", mend, place)
    return path


def _within(path: Path, roots: Sequence[Path]) -> bool:
    return any(path.is_relative_to(root) for root in roots)


def refuse_if_read(path: Path) -> None:
    if not (own := stamp(path)):
        return
    for source in _READ_BY_PROCESS.union(*_RECORDS.get()):
        if stamp(source)[-1:] == own[-1:] and _same_file(path, source):
            alias = f", which was read as {source}" if source.name != path.name else ""
            mend = "Nothing was written. Choose another name with -o, or rename the input."
            raise Refusal(
                f"the output would replace this input{alias}", mend, Place(str(path)), Code.FILE
            )


def _same_file(one: Path, other: Path) -> bool:
    try:
        # Some network and cloud drives give every file the number 0.
        return one.samefile(other) if one.stat().st_ino else one.resolve() == other.resolve()
    except (OSError, ValueError):
        return False


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch file that takes the place of `path` only once it is whole."""
    refuse_if_read(path)
    scratch = path.parent / f".{secrets.token_hex(6)}{path.suffix}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError(errno.EROFS, "it is read-only")
        yield scratch
        scratch.replace(path)
        _WRITTEN[path.absolute()] = stamp(path)
    except OSError as error:
        cause = f"the file cannot be written ({_why(error)}); any earlier one is unchanged"
        raise Refusal(cause, _mend_for_writing(error, path), Place(str(path)), Code.FILE) from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def _mend_for_writing(error: OSError, path: Path) -> str:
    folder = next((each for each in path.absolute().parents if stamp(each)), None)
    if folder is None:
        return f"Connect the drive {path.anchor}, or choose another place with -o."
    if not folder.is_dir():
        return f"{folder} is a file, not a folder. Choose another place with -o."
    if stamp(path) and path.is_dir():
        return "A folder has that name. Choose another name with -o."
    if error.errno == errno.EROFS:
        return "Allow writing to it, or choose another name or place with -o."
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return "Make room on the drive, or choose another place with -o."
    if isinstance(error, PermissionError) and stamp(path):
        return "If it is open in another program, close it there; or choose another name with -o."
    if isinstance(error, PermissionError):
        return f"You may not write in {folder}. Choose another place with -o."
    return 'Choose a shorter name with -o, with none of the signs < > : " | ? * in it.'


def write_together(first: Path, content: str | bytes, second: Path, other: str | bytes) -> None:
    """Both or neither, so that a PDF that is held open still agrees with its source."""
    earlier = (
        read_bytes(first, limits.ATTACHMENT_BYTES, generated=True) if first.is_file() else None
    )
    write_file(first, content)
    try:
        write_file(second, other)
    except BaseException:
        if earlier is None:
            first.unlink()
        else:
            write_file(first, earlier)
        raise


def write_file(path: Path, content: str | bytes) -> None:
    with replacing(path) as scratch:
        data = content.encode("utf-8", "replace") if isinstance(content, str) else content
        scratch.write_bytes(data)


def _why(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)


def digest_of(path: Path) -> str:
    if (held := _held(path)) is not None:
        return hashlib.sha256(held).hexdigest()
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""
