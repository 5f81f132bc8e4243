"""Work out each line's inference: when it is asked for, or ahead of time on the other cores."""

from collections.abc import Sequence
from concurrent.futures import Future
from functools import partial

from derive.support.budget import OutOfTime, within
from derive.support.workers import WorkerPool
from thiele.checker.argument.argument import PageArgument
from thiele.checker.argument.inference import Inference
from thiele.checker.argument.line import Line

SECONDS_EACH = 3
_FEWEST_LINES_FOR_POOL = 60
_BATCH = 25
"""The number of lines that a worker takes at a time. Neighbours have most of their premises in common."""


class Reasoning:
    """The inferences of a page's lines. Those of a long page are begun at once in the pool."""

    def __init__(self, lines: Sequence[Line], pool: WorkerPool | None) -> None:
        self.lines = lines
        self._argument = PageArgument(lines)
        self._found: dict[int, Inference | Exception] = {}
        self._batches: list[Future[dict[int, Inference | Exception]]] = []
        if pool and pool.size > 1 and len(lines) >= _FEWEST_LINES_FOR_POOL:
            for start in range(0, len(lines), _BATCH):
                positions = range(start, min(start + _BATCH, len(lines)))
                self._batches += pool.submit(
                    partial(_infer_batch, self._argument.needed_for(positions), positions)
                )

    def outcome(self, position: int) -> Inference | Exception:
        if position not in self._found and self._batches:
            self._found |= self._batches[position // _BATCH].result()
        elif position not in self._found:
            self._found[position] = _inferred(self._argument, position)
        return self._found[position]

    def inference(self, position: int) -> Inference:
        found = self.outcome(position)
        if isinstance(found, Exception):
            raise found
        return found


def _infer_batch(lines: Sequence[Line], positions: range) -> dict[int, Inference | Exception]:
    argument = PageArgument(lines)
    return {position: _inferred(argument, position) for position in positions}


def _inferred(argument: PageArgument, position: int) -> Inference | Exception:
    try:
        return within(SECONDS_EACH, lambda: argument.inference(position))
    except OutOfTime:
        return Inference()
    except Exception as fault:  # it is raised again for the one relation that it costs
        return fault
