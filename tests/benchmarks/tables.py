"""Time and memory of `thiele table` as files grow and pass its limits: python tests/benchmarks/tables.py"""

import math
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import openpyxl

THIELE = Path(sys.executable).with_name("thiele")
COMPARE = ["slab.effectiveness", "--compare", "eta", "--format", "csv", "--from"]


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
    resource.setrlimit(resource.RLIMIT_CPU, (120, 120))


def measure(label, *words):
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    _, status, usage = os.wait4(subprocess.Popen([THIELE, "table", *words], preexec_fn=cap, **quiet).pid, 0)
    time, memory = usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000
    print(f"{label:28} exit {os.waitstatus_to_exitcode(status)} {time:6.2f} s {memory:4.0f} MB", flush=True)


def saved(path, count):
    rows = ((phi, round(math.tanh(phi) / phi, 6)) for phi in (n / 1000 for n in range(1, count + 1)))
    if path.suffix == ".csv":
        with path.open("w") as file:
            file.write("phi,eta\n")
            file.writelines(f"{phi},{eta}\n" for phi, eta in rows)
    else:
        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in (("phi", "eta"), *rows):
            sheet.append(row)
        book.save(path)
    return path


def main(folder):
    for suffix, counts in (
        ("csv", (1000, 10_000, 100_000, 1_000_000, 2_000_000)),
        ("xlsx", (10_000, 200_000)),
    ):
        for count in counts:
            measure(f"{count:,} rows of {suffix}", *COMPARE, saved(folder / f"rows.{suffix}", count))
    measure("a grid of 1e10 points", "slab.profile", "phi=1:2:100000", "zeta=0:1:100000")
    measure("a billion digits", "slab.effectiveness", "phi=1", "--digits", "1000000000")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
