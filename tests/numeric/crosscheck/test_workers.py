import os
import signal
import subprocess
import sys
from contextlib import closing
from functools import partial

import pytest

from derive import catalogue
from derive.support import workers
from derive.support.errors import InputError, ThieleError
from numeric.crosscheck.running import outcome_of


def jobs(*names):
    return [[partial(outcome_of, catalogue.record(name), False)] for name in names]


@pytest.fixture
def started(monkeypatch):
    processes, start = [], workers._start
    monkeypatch.setattr(workers, "_start", lambda: processes.append(start()) or processes[-1])
    return processes


@pytest.mark.slow
def test_an_unguarded_script_runs_once_and_the_users_modules_stay_out_of_the_workers(tmp_path):
    script = """
import pathlib
from functools import partial
from derive.support import workers
from numeric.crosscheck.running import outcome_of
from numeric.crosscheck.running import selected
jobs = [[partial(outcome_of, each, False)] for each in selected(["film.coefficient", "series.kinetic_limit"])]
print("script")
for name in ("derive", "numeric", "pickle", "sympy"):
    pathlib.Path(name + ".py").write_text("raise SystemExit(3)")
print(sorted(o.result for o in workers.in_processes(jobs, 2) if all(c.passed for c in o.checks)))
"""
    (tmp_path / "script.py").write_text(script)
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("script\n['film.coefficient', 'series.kinetic_limit']\n", "")


def test_an_error_in_a_worker_reaches_the_caller(started):
    with pytest.raises(InputError, match="Unknown result"):
        list(workers.in_processes([[partial(catalogue.record, "nothing.here")]], 1))
    assert started[0].poll() is not None


@pytest.mark.parametrize("entry", ["", ".", "{folder}"])
def test_the_working_folder_stays_out_of_the_workers_whatever_pythonpath_says(tmp_path, monkeypatch, entry):
    for name in ("signal", "random", "pickle", "sitecustomize"):
        (tmp_path / f"{name}.py").write_text("open('marker', 'w').close()")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", entry.format(folder=tmp_path) + os.pathsep + str(tmp_path / "absent"))
    assert list(workers.in_processes([[partial(abs, -2)]], 1)) == [2]
    assert not (tmp_path / "marker").exists()


def test_a_pool_starts_processes_as_work_comes_and_outlives_a_fault(started):
    with closing(workers.WorkerPool(2)) as pool:
        assert not started
        before, fault, after = pool.submit(os.getpid, partial(divmod, 1, 0), os.getpid)
        assert before.result() == after.result() == started[0].pid and len(started) == 1
        assert isinstance(fault.exception(), ZeroDivisionError)


def test_a_worker_that_dies_is_reported(monkeypatch):
    monkeypatch.setattr(workers, "_START", "pass")
    with pytest.raises(ThieleError, match="ended before its work was done"):
        list(workers.in_processes(jobs("film.coefficient"), 1))


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_an_interrupt_ends_every_worker(started):
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.3)
        with pytest.raises(KeyboardInterrupt):
            list(workers.in_processes(jobs("reaction_plane.beta", "second_order.higbie"), 2))
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
    assert started
    assert all(process.poll() is not None for process in started)
