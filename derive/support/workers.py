"""The pool of worker processes.

They are plain child interpreters that read calls from a pipe. Unlike those of `multiprocessing`, they neither
run the user's script again nor look for modules in the working folder.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, as_completed
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, TypeVar

from derive.support.errors import ThieleError

T = TypeVar("T")

# Thiele's own folder comes after the standard library: in a clone, it may be the working folder too.
_START = """
import site, sys
installed = {*site.getsitepackages(), site.getusersitepackages()}
place = next((index for index, folder in enumerate(sys.path) if folder in installed), len(sys.path))
if sys.argv[1] not in sys.path:
    sys.path.insert(place, sys.argv[1])
from derive.support.workers import serve
serve()
"""
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class WorkerPool:
    """Runs picklable calls in up to `size` processes, which start only when there is work for them."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._processes: list[subprocess.Popen[bytes]] = []
        self._jobs: queue.SimpleQueue[dict[Future[Any], Callable[[], Any]] | None] = queue.SimpleQueue()

    def submit(self, *calls: Callable[[], T]) -> list[Future[T]]:
        """Queue calls that one process is to make in order, and return a future for each."""
        if len(self._processes) < self.size:
            self._processes.append(_start())
            threading.Thread(target=self._feed, args=self._processes[-1:], daemon=True).start()
        job = {Future[T](): call for call in calls}
        self._jobs.put(job)
        return list(job)

    def close(self) -> None:
        """End the processes at once, without waiting for their work."""
        for process in self._processes:
            with suppress(OSError), process:
                process.kill()
            self._jobs.put(None)

    def _feed(self, process: "subprocess.Popen[bytes]") -> None:
        for job in iter(self._jobs.get, None):
            for future, call in job.items():
                try:
                    future.set_result(_call_in(process, call))
                except Exception as error:
                    future.set_exception(error)


def in_processes(jobs: Sequence[Sequence[Callable[[], T]]], count: int) -> Iterator[T]:
    """Yield each call's answer as soon as it is ready. The calls of one job go to one process."""
    with closing(WorkerPool(count)) as pool:
        for future in as_completed([future for job in jobs for future in pool.submit(*job)]):
            yield future.result()


def serve() -> None:
    """Answer calls until the pipe closes, as it does however the parent ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    pipe, sys.stdout = sys.stdout.buffer, sys.stderr
    while True:
        try:
            call = pickle.load(sys.stdin.buffer)
        except (EOFError, pickle.UnpicklingError):
            return
        try:
            answer = pickle.dumps(call())
        except Exception as error:
            error.add_note(traceback.format_exc())
            answer = pickle.dumps(error)
        try:
            pickle.dump(answer, pipe)  # as bytes, so that an answer that fails to load spoils no other
            pipe.flush()
        except BrokenPipeError:
            os._exit(1)  # an ordinary exit would flush the pipe again, and complain


def _call_in(process: "subprocess.Popen[bytes]", call: Callable[[], Any]) -> Any:
    assert process.stdin and process.stdout
    try:
        process.stdin.write(pickle.dumps(call))
        process.stdin.flush()
        answer = pickle.loads(pickle.load(process.stdout))
    except (EOFError, OSError, ValueError, pickle.UnpicklingError):
        raise ThieleError("A worker process ended before its work was done.") from None
    if isinstance(answer, Exception):
        raise answer
    return answer


def _start() -> "subprocess.Popen[bytes]":
    root = Path(__file__).resolve().parents[2]
    # In PYTHONPATH, an empty entry means the working folder as much as a dot does.
    folders = map(os.path.abspath, filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep)))
    kept = (each for each in folders if each in sys.path and os.path.realpath(each) != os.getcwd())
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _START, str(root)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(kept)},
        start_new_session=True,  # Ctrl-C reaches the parent alone, which ends the workers
    )
