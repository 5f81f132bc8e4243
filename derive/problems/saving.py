"""A problem stated in Python is saved as a problem file, so that both take the same path from there."""

import atexit
import json
import re
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

from derive.support.files import write_file


def save_temporarily(keys: Mapping[str, object]) -> Path:
    """The file lasts as long as the process."""
    stem = re.sub(r"[^a-z0-9]+", "-", str(keys.get("title", "")).lower()).strip("-")[:40] or "problem"
    path = Path(tempfile.mkdtemp(dir=_folder())) / f"{stem}.toml"
    write_file(path, "".join(f"{_toml(key)} = {_toml(content)}\n" for key, content in keys.items()))
    return path


@cache
def _folder() -> str:
    folder = tempfile.mkdtemp(prefix="thiele-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def _toml(content: object) -> str:
    if isinstance(content, Mapping):
        return "{ " + ", ".join(f"{_toml(key)} = {_toml(entry)}" for key, entry in content.items()) + " }"
    if isinstance(content, Sequence) and not isinstance(content, str):
        return "[" + ", ".join(map(_toml, content)) + "]"
    return json.dumps(str(content), ensure_ascii=False)
