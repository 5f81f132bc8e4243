"""Users' problem files, derived with the machinery of the built-in topics."""

from functools import lru_cache
from pathlib import Path

from derive.model import Derivation
from derive.problems.deriving import derive_problem
from derive.problems.file import MOST_BYTES, read_problem
from derive.support.errors import InputError
from derive.support.files import read_text


def derive_file(name: str) -> Derivation:
    return _derive_text(name, read_text(Path(name), MOST_BYTES))


@lru_cache(maxsize=32)
def _derive_text(name: str, text: str) -> Derivation:
    try:
        return derive_problem(name, read_problem(text, default_title=Path(name).stem))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
