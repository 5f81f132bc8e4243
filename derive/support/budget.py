"""A limit on processor time for symbolic work, which SymPy itself never bounds."""

import ctypes
import threading
import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")
_POLL_SECONDS = 0.02


class OutOfTime(Exception):
    """The work passed its budget."""


def within(seconds: float, work: Callable[[], T]) -> T:
    """Run `work`, raising OutOfTime once it has used `seconds` of processor time. Budgets may nest.

    Processor time keeps outcomes the same on a busy machine. A watcher thread is used because signals
    reach neither other threads nor Windows. One long call into C is interrupted only when it returns.
    """

    # Not an Exception, so SymPy's handlers let it through; one class per call, so inner budgets do too.
    class Interrupt(BaseException):
        pass

    worker = ctypes.c_ulong(threading.get_ident())
    deadline = time.process_time() + seconds
    running = True
    lock = threading.Lock()

    def watch() -> None:
        while running:
            time.sleep(_POLL_SECONDS)
            with lock:
                if running and time.process_time() > deadline:
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(worker, ctypes.py_object(Interrupt))

    try:
        try:
            threading.Thread(target=watch, daemon=True).start()
            return work()
        finally:
            running = False
            with lock:  # an interrupt already on its way lands here at the latest
                pass
    except Interrupt:
        raise OutOfTime(f"not finished within {seconds:g} s") from None
