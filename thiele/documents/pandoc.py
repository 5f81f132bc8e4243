"""Formulas of other languages as LaTeX, by pandoc."""

import json
import os
import re
import shutil
import subprocess
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from derive.support.errors import InputError

_SECONDS = 60
_MOST_CALLS = 200


def as_latex(
    formulas: Sequence[str], language: str, document: Callable[[Sequence[str]], bytes]
) -> list[str | None]:
    """None for each that cannot be converted. `document` makes one in which each formula is a paragraph."""
    converted: dict[str, str] = {}
    waiting = [list(dict.fromkeys(formulas))]
    for _ in range(_MOST_CALLS):
        waiting = [some for some in waiting if some]
        if not waiting:
            break
        some = waiting.pop()
        found, complaint = _formulas_in(document(some), language)
        # One formula spoils them all, so leave out those with a name that is unknown, or else halve them.
        unknown = re.search(r'Identifier "([\w-]+)" not found', complaint)
        others = [each for each in some if not unknown or not re.search(rf"\b{unknown[1]}(?![A-Za-z])", each)]
        if len(found) == len(some):
            converted |= zip(some, found, strict=True)
        elif len(others) < len(some):
            waiting.append(others)
        elif len(some) > 1:
            waiting += some[len(some) // 2 :], some[: len(some) // 2]
    return [converted.get(formula) for formula in formulas]


def run(source: bytes, language: str, target: str) -> subprocess.CompletedProcess[bytes]:
    """Convert a document with the pandoc that is installed with Thiele, whatever others the machine has."""
    import pypandoc

    try:
        shipped = shutil.which("pandoc", path=Path(pypandoc.__file__).with_name("files"))
        # The sandbox keeps a document from reading other files.
        options = ["--sandbox", "--from", language, "--to", target, "--output", "-"]
        return subprocess.run(
            [shipped or pypandoc.get_pandoc_path(), *options],
            input=source,
            capture_output=True,
            timeout=_SECONDS,
            env=os.environ | {"SOURCE_DATE_EPOCH": "315532800"},  # the same bytes each time
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"pandoc did not finish within {_SECONDS} s.") from None
    except OSError:
        raise InputError("This format needs pandoc: pip install pypandoc-binary.") from None


def _formulas_in(source: bytes, language: str) -> tuple[list[str], str]:
    """Give the formulas of a document as LaTeX, or else pandoc's complaint."""
    done = run(source, language, "json")
    if done.returncode:
        return [], done.stderr.decode(errors="replace")
    return list(_mathematics(json.loads(done.stdout)["blocks"])), ""


def _mathematics(node: Any) -> Iterator[str]:
    if isinstance(node, dict) and node.get("t") == "Math":
        yield node["c"][1]
    elif isinstance(node, dict | list):
        for child in node.values() if isinstance(node, dict) else node:
            yield from _mathematics(child)
