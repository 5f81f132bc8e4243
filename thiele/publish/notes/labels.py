"""The names by which parts of the notes are cited and filed."""

import re

from derive.support.names import stem_of


def key_of(topic: str) -> str:
    return slug(stem_of(topic))


def slug(name: str) -> str:
    """Safe in a label, an anchor and a file name."""
    return re.sub(r"[^A-Za-z0-9_-]", lambda found: f"u{ord(found[0]):x}" if found[0].isalnum() else "-", name)
