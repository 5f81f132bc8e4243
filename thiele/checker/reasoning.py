"""Work out each line's inference: when it is asked for, or ahead of time on the other cores."""

import signal
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import active_children, get_context

from derive.support.budget import OutOfTime, within
from thiele.checker.argument.argument import PageArgument
from thiele.checker.argument.inference import Inference
from thiele.checker.argument.line import Line

SECONDS_EACH = 3
_LEAST_FOR_HELP = 60
_SHARE = 25
"""Lines in one piece of work. Neighbours have most of their premises in common."""


@contextmanager
def helpers(count: int) -> Iterator[Executor | None]:
    """Their processes start only when a document is long enough to need them."""
    if count < 2:
        yield None
        return
    others = set(active_children())
    pool = ProcessPoolExecutor(count, get_context("spawn"), signal.signal, (signal.SIGINT, signal.SIG_IGN))
    try:
        yield pool
    except BaseException:
        for worker in set(active_children()) - others:  # after Ctrl-C nobody waits for their shares
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


class Reasoning:
    def __init__(self, lines: Sequence[Line], pool: Executor | None) -> None:
        self.lines = lines
        self._argument = PageArgument(lines)
        self._found: dict[int, Inference | Exception] = {}
        self._promised: list[Future[dict[int, Inference | Exception]]] = []
        if pool and len(lines) >= _LEAST_FOR_HELP:
            for start in range(0, len(lines), _SHARE):
                positions = range(start, min(start + _SHARE, len(lines)))
                self._promised.append(pool.submit(_of_share, self._argument.needed_for(positions), positions))

    def outcome(self, position: int) -> Inference | Exception:
        if position not in self._found and self._promised:
            self._found |= self._promised[position // _SHARE].result()
        elif position not in self._found:
            self._found[position] = _inferred(self._argument, position)
        return self._found[position]

    def inference(self, position: int) -> Inference:
        found = self.outcome(position)
        if isinstance(found, Exception):
            raise found
        return found


def _of_share(lines: Sequence[Line], positions: range) -> dict[int, Inference | Exception]:
    argument = PageArgument(lines)
    return {position: _inferred(argument, position) for position in positions}


def _inferred(argument: PageArgument, position: int) -> Inference | Exception:
    try:
        return within(SECONDS_EACH, lambda: argument.inference(position))
    except OutOfTime:
        return Inference()
    except Exception as fault:  # it is raised again for the one relation that it costs
        return fault
