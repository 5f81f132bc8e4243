"""The one place where users' files are read and written."""

import codecs
import os
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import BinaryIO
from zipfile import BadZipFile

from derive.support.errors import LOG, InputError

DAMAGED_ARCHIVE = (
    *(BadZipFile, zlib.error, EOFError, OSError, NotImplementedError, RuntimeError),  # unpacking
    *(SyntaxError, LookupError, ValueError, TypeError),  # XML that is broken, or not what its place demands
)
"""What reading a damaged office file raises."""

_CODE_PAGES = ("cp1251", "koi8_r", "cp1253", "cp1250", "shift_jis", "gb18030", "big5", "euc_kr", "mac_roman")
"""The commoner first, which decides where a text is too short to tell."""
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_INPUTS: ContextVar[list[tuple[Path, os.stat_result]] | None] = ContextVar("inputs", default=None)


@contextmanager
def protecting_inputs() -> Iterator[None]:
    """Refuse, until this block or decorated call ends, to write over any file that was read in it.

    A file is known by its device and inode, so links and other spellings of its path are covered.
    """
    enclosing = _INPUTS.get()
    token = _INPUTS.set([] if enclosing is None else enclosing)
    try:
        yield
    finally:
        _INPUTS.reset(token)


def read_bytes(path: Path, most_bytes: int, protect: bool = True) -> bytes:
    """Read a whole file. `protect=False` is for one that is read in order to be replaced."""
    try:
        with path.open("rb") as file:
            return read_stream(file, path, most_bytes, protect)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None


def read_stream(file: BinaryIO, name: Path, most_bytes: int, protect: bool = True) -> bytes:
    """Read an open file, such as standard input, to its end. `name` is for messages."""
    if protect and (inputs := _INPUTS.get()) is not None:
        with suppress(OSError):  # a stream in memory is no file
            inputs.append((name, os.fstat(file.fileno())))
    data = file.read(most_bytes + 1)
    if len(data) > most_bytes:
        raise InputError(f"{name} is larger than the limit of {most_bytes / 1e6:g} MB.")
    return data


def read_text(path: Path, most_bytes: int, encoding: str | None = None) -> str:
    """The file's text with plain line ends, whatever encoding it was saved in."""
    return decoded(read_bytes(path, most_bytes), path, encoding)


def decoded(data: bytes, path: Path, encoding: str | None = None) -> str:
    """`path` is for messages."""
    encoding = encoding or _encoding_of(data, path)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"Unknown encoding '{encoding}'.") from None
    except UnicodeError:
        raise InputError(f"{path} is not {encoding} text. Save it as UTF-8.") from None
    text = text.rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError(f"{path} is not a text file.")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _encoding_of(data: bytes, path: Path) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    if data.count(0) > len(data) / 4:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        guess = _code_page_of(data)
        if guess != "cp1252":
            LOG.warning(f"{path} is not UTF-8, and was read as {guess}. If that is wrong, name its encoding.")
        return guess
    return "utf-8"


def _code_page_of(data: bytes) -> str:
    # Stray bytes (µ, ², °) are too few for statistics, and are most likely Western Windows. Other
    # scripts come in runs, or use bytes that this code page lacks.
    if not re.search(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]", data):
        return "cp1252"
    from charset_normalizer import from_bytes

    matches = list(from_bytes(data, cp_isolation=[*_CODE_PAGES, "cp1252"]))
    if not matches:
        return "latin-1"
    if matches[0].coherence > 0.5 or matches[0].multi_byte_usage > 0.1:
        return matches[0].encoding
    fitting = {
        name for match in matches if match.chaos <= matches[0].chaos for name in match.could_be_from_charset
    }
    return next((name for name in _CODE_PAGES if name in fitting), matches[0].encoding)


def refuse_existing(paths: Iterable[Path], overwrite: bool) -> None:
    """Refuse to replace an input, or without `overwrite` any file.

    Call it before long work, and before the first of several writes.
    """
    existing = [path for path in paths if os.path.lexists(path)]
    for path in filter(os.path.exists, existing):
        written = path.stat()
        for name, read in _INPUTS.get() or ():
            if os.path.samestat(read, written):
                raise InputError(f"Cannot write {path}: it is being read, as {name}. Choose another name.")
    if existing and not overwrite:
        names = ", ".join(map(str, existing))
        raise InputError(f"Already there: {names}. Choose another name, or pass --force.")


def write_file(path: Path, content: str | bytes, overwrite: bool = False) -> None:
    """Write atomically, making the folder if need be."""
    draft = path.parent / f".{path.name}.{os.urandom(4).hex()}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        refuse_existing([path], overwrite)  # only now does a path such as new/../old lead to its file
        try:
            draft.write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except (FileExistsError, NotADirectoryError):
        raise InputError(f"Cannot write {path}: a file stands where its folder should be.") from None
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
