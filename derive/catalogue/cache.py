"""Work that is kept between runs, by Thiele's version and the content of any problem file."""

import hashlib
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

from derive.support.errors import InputError
from derive.support.files import read_bytes, write_file

T = TypeVar("T")
_MOST_BYTES = 10_000_000
_FOLDER_BYTES = 200_000_000


class CacheEntry:
    """One file of the cache. It starts with a checksum of its name and content, so that damage is seen.

    Without a fingerprint there is no file: nothing is read, and nothing is written.
    """

    def __init__(self, fingerprint: bytes | None, kind: str, particulars: bytes = b"") -> None:
        self._path = None if fingerprint is None else _place(fingerprint + b"\0" + particulars, kind)

    def read(self, parse: Callable[[str], T]) -> T | None:
        if self._path is None:
            return None
        with suppress(OSError, ValueError):
            text = _content(self._path)
            with suppress(OSError):
                os.utime(self._path)  # entries that are in use are pruned last
            return parse(text)
        return None

    def write(self, text: str) -> None:
        if self._path is not None:
            with suppress(InputError):  # without a cache the next call is slower, and no more
                write_file(self._path, f"{_seal(self._path, text)}\n{text}", overwrite=True)
                _prune(self._path.parent)


def _place(key: bytes, kind: str) -> Path:
    from platformdirs import user_cache_path

    folder = Path(os.environ.get("THIELE_CACHE") or user_cache_path("thiele", appauthor=False))
    return folder / f"{hashlib.sha256(_version() + key).hexdigest()}.{kind}"


def _seal(path: Path, text: str) -> str:
    return hashlib.sha256((path.name + text).encode()).hexdigest()


def _content(path: Path) -> str:
    checksum, _, text = read_bytes(path, _MOST_BYTES, protect=False).decode("ascii").partition("\n")
    if checksum != _seal(path, text):
        raise ValueError(f"{path} is no entry of the cache.")
    return text


@cache  # once in a process is enough
def _prune(folder: Path) -> None:
    """Delete the entries longest unused that do not fit. A file without the checksum may be the user's."""
    entries = []
    for path in folder.glob("[0-9a-f]" * 64 + ".*"):
        with suppress(OSError):
            status = path.stat()
            entries.append((status.st_mtime, status.st_size, path))
    total = 0
    for _, size, path in sorted(entries, reverse=True):
        total += size
        if total > _FOLDER_BYTES:
            with suppress(OSError, ValueError):
                _content(path)
                path.unlink()


@cache
def _version() -> bytes:
    """A digest of the symbolic layer's source, which also tells apart two checkouts of one version."""
    sources = sorted(path for path in Path(__file__).parents[1].rglob("*") if path.suffix in (".py", ".lark"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).digest()
