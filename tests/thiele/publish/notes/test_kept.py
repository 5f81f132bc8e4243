import json
import os

import pytest

from derive.catalogue import cache
from derive.catalogue.cache import CacheEntry
from derive.catalogue.origins import BuiltIn
from derive.notation.layout import tree
from thiele.publish.notes import document as doc
from thiele.publish.notes import kept


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("THIELE_CACHE", str(tmp_path))


def test_work_comes_back_as_it_was_and_only_for_the_same_request(monkeypatch):
    formula = doc.TypesetFormula(tree.Chain(tree.Name("x"), (("=", tree.numeral("-1e-5")),)), {"x": r"\xi"})
    blocks = (doc.NumberedEquation(formula, ("So",)), doc.Tabular({"kind": 1}, (((formula,),),)))
    kept.Shelf(BuiltIn("film"), "part", 1).write(blocks)
    assert kept.Shelf(BuiltIn("film"), "part", 1).read() == blocks
    assert kept.Shelf(BuiltIn("film"), "part", 2).read() is None
    assert kept.Shelf(BuiltIn("slab"), "part", 1).read() is None
    monkeypatch.setattr(kept, "_version", lambda: b"another")
    assert kept.Shelf(BuiltIn("film"), "part", 1).read() is None


def test_a_damaged_entry_is_made_again(tmp_path):
    shelf = kept.Shelf(BuiltIn("film"), "error")
    shelf.write("within 1%")
    (path,) = tmp_path.iterdir()
    path.write_text(path.read_text().replace("1%", "2%"))
    assert shelf.kept(lambda: "measured again") == "measured again"


def test_an_entry_holds_nothing_but_the_parts_of_a_document(monkeypatch):
    text = json.dumps([{"kind": "pathlib.Path", "fields": {}}, []])
    monkeypatch.setattr(CacheEntry, "read", lambda _, parse: parse(text))
    assert kept.Shelf(BuiltIn("film"), "part").read() is None


def test_the_entries_longest_unused_are_pruned_and_no_other_file(tmp_path, monkeypatch):
    used, idle, new = (kept.Shelf(BuiltIn("film"), kind) for kind in ("used", "idle", "new"))
    used.write("x" * 1000)
    idle.write("x" * 1000)
    (foreign := tmp_path / f"{'a' * 64}.txt").write_text("A user's own file.")
    for age, pattern in enumerate(("*.txt", "*.used", "*.idle")):
        os.utime(next(tmp_path.glob(pattern)), (age, age))
    used.read()
    monkeypatch.setattr(cache, "_FOLDER_BYTES", 2500)
    cache._prune.cache_clear()
    new.write("x" * 1000)
    assert [shelf.read() is not None for shelf in (used, idle, new)] == [True, False, True]
    assert foreign.exists()
