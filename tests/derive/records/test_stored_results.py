import json
from pathlib import Path

import pytest

from derive import catalogue
from derive.model import Result, Span
from derive.records import dumps, loads

EXAMPLES = sorted((Path(__file__).parents[3] / "docs/examples").glob("*.toml"))
PROBLEMS = [path for path in EXAMPLES if "unknown =" in path.read_text()]


@pytest.mark.parametrize("path", PROBLEMS, ids=lambda path: path.stem)
def test_results_read_back_exactly(path):
    results = list(catalogue.derivation(str(path)).results.values())
    assert loads(dumps(results), Result) == results


@pytest.mark.parametrize(
    "high",
    [
        {"term": ["call", "sympify", "x"], "signs": {}},
        {"term": ["apply", "print('x')", "x"], "signs": {}},
        {"term": "1 + 1", "signs": {}},
        "1 + 1",
        None,
    ],
)
def test_nothing_stored_is_evaluated(high):
    sound = {"variable": {"term": "x", "signs": {}}, "low": {"term": 0, "signs": {}}}
    assert loads(json.dumps([sound | {"high": sound["low"]}]), Span)[0].high == 0
    with pytest.raises(ValueError):
        loads(json.dumps([sound | {"high": high}]), Span)
