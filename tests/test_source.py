"""Rules for the source as a whole."""

import re
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_no_two_classes_share_a_name():
    files = (path for package in ("derive", "numeric", "thiele") for path in (ROOT / package).rglob("*.py"))
    names = Counter(
        name for path in files for name in re.findall(r"(?m)^class (\w+)", path.read_text("utf-8"))
    )
    assert names and [name for name, count in names.items() if count > 1] == []
