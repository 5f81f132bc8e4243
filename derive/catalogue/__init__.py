"""The one catalogue. A user's problem stands wherever a topic does, and only a derivation imports SymPy."""

from derive.catalogue.lookup import (
    Subject,
    cited,
    core,
    derivation,
    distinct,
    library,
    locate,
    origin,
    record,
    records,
    result,
    several,
)
from derive.catalogue.origins import settings
from derive.catalogue.search import search
from derive.topics import all_names, stated_names, topic_names

__all__ = [
    "Subject",
    "all_names",
    "cited",
    "core",
    "derivation",
    "distinct",
    "library",
    "locate",
    "origin",
    "record",
    "records",
    "result",
    "search",
    "settings",
    "several",
    "stated_names",
    "topic_names",
]
