"""The names of results: `topic.result`, `FILE.toml:result`, or `<title>:result` if stated in Python."""

import re
from os import path
from pathlib import PurePath

from derive.support.errors import InputError

_STATED_IN_PYTHON = re.compile(r"<([a-z0-9-]+)(?: #\d+)?>")


def is_problem_file(topic: str) -> bool:
    return topic.lower().endswith(".toml")


def full_name(topic: str, result: str) -> str:
    return f"{topic}{':' if _takes_a_colon(topic) else '.'}{result}"


def split_name(name: str) -> tuple[str, str | None]:
    """Split a name into its topic or file, and the result if it names one."""
    file, _, result = name.rpartition(":")
    if _takes_a_colon(file):
        return file, result
    if file and path.isfile(f"{file}.toml"):
        raise InputError(f"Write the file's whole name: {file}.toml:{result}.")
    if is_problem_file(name) or "." not in name:
        return name, None
    topic, _, result = name.partition(".")
    return topic, result


def stem_of(topic: str) -> str:
    """Shorten a topic's name to the word that labels, file names and exported functions start with."""
    stated = _STATED_IN_PYTHON.fullmatch(topic)
    return stated[1] if stated else PurePath(topic).stem


def _takes_a_colon(topic: str) -> bool:
    return is_problem_file(topic) or bool(_STATED_IN_PYTHON.fullmatch(topic))
