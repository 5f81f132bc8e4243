"""`thiele crosscheck`: hold results against independent computations."""

from collections.abc import Sequence
from contextlib import nullcontext
from itertools import groupby
from typing import TYPE_CHECKING, Annotated

import typer

from derive.support.names import split_name
from thiele.commands.common import AsJson, console, print_json

if TYPE_CHECKING:
    from rich.table import Table

    from numeric.crosscheck import Check, Outcome
    from numeric.crosscheck.report import Kind

Names = Annotated[
    list[str] | None,
    typer.Argument(help="Topics, results or problem files. With none, the core topics.", metavar="NAME"),
]
_JSON_FIELDS = ("result", "method", "error", "tolerance", "passed", "points", "where", "note")
_COLUMNS: dict["Kind", str] = {"float": "float64", "digits": "Arb", "laplace": "Laplace", "solver": "Solver"}


def command(
    names: Names = None,
    as_json: AsJson = False,
    everything: Annotated[
        bool, typer.Option("--all", help="The library's topics too, which takes minutes.")
    ] = False,
) -> None:
    """Derive each result, and hold its numbers against mpmath and against a solver that never sees it.

    Exit status: 0 if all agree, 1 if any check disagrees, 2 if one could not be made.

    \b
    thiele crosscheck
    thiele crosscheck sphere second_order.film
    thiele crosscheck my-problem.toml --json
    """
    from derive.catalogue import all_names

    names = [*(names or ()), *(all_names() if everything else ())]
    outcomes = _with_progress(names, approximations=not as_json)
    checks = [check for outcome in outcomes for check in outcome.checks]
    if as_json:
        print_json({"checks": [{name: getattr(check, name) for name in _JSON_FIELDS} for check in checks]})
    else:
        _report(outcomes, checks)
    if not all(check.passed for check in checks):
        raise typer.Exit(1 if any(check.disagrees for check in checks) else 2)


def _with_progress(names: Sequence[str], approximations: bool) -> list["Outcome"]:
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    from numeric.crosscheck import outcomes, selected

    results, found, errors = selected(names), {}, console(stderr=True)
    columns = ("Cross-checking", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    progress = Progress(*columns, console=errors, transient=True, disable=not errors.is_terminal)
    with progress if errors.is_terminal else nullcontext():  # an older rich prints a line even when disabled
        for outcome in progress.track(outcomes(results, approximations), total=len(results)):
            found[outcome.result] = outcome
    return [found[each.name] for each in results]


def _report(outcomes: Sequence["Outcome"], checks: Sequence["Check"]) -> None:
    from rich.padding import Padding

    out = console()
    out.print(_table(outcomes))
    out.print("\nEach figure is the worst relative difference. The tolerances are:")
    for method, tolerance in dict.fromkeys((c.method, c.tolerance) for c in checks if c.error is not None):
        out.print(f"  {tolerance:.0e}  {method}")
    if any(outcome.approximation for outcome in outcomes):
        out.print("\nAn approximation is checked against its own, simpler problem. Against the exact one:")
        for outcome in (outcome for outcome in outcomes if outcome.approximation):
            out.print(f"  {outcome.result}")
            out.print(Padding(outcome.approximation, (0, 0, 0, 4), expand=False))
    remarks = [check for check in checks if check.note or not check.passed]
    if remarks:
        out.print()
    for check in remarks:
        out.print(f"{check.result}, {check.method}: {_remark(check)}", style=None if check.passed else "red")
    passed, failed = sum(check.passed for check in checks), sum(check.disagrees for check in checks)
    undone = len(checks) - passed - failed
    tally = f"Checks: {passed} passed, {failed} failed" + (f", {undone} could not be made" if undone else "")
    out.print(f"\nResults: {len(outcomes)}. {tally}.", style="green" if passed == len(checks) else "red")


def _table(outcomes: Sequence["Outcome"]) -> "Table":
    from rich.table import Table
    from rich.text import Text

    kinds = [kind for kind in _COLUMNS if any(c.kind == kind for o in outcomes for c in o.checks)]
    table = Table(box=None, pad_edge=False, padding=(0, 1, 0, 0))
    table.add_column("Result", overflow="fold")
    for kind in kinds:
        table.add_column(_COLUMNS[kind], min_width=5, overflow="fold")
    table.add_column("Method", overflow="fold")
    table.add_column(no_wrap=True)
    for topic, members in groupby(outcomes, lambda outcome: split_name(outcome.result)[0]):
        table.add_row(Text(topic, "bold"))
        for outcome in members:
            by_kind = {check.kind: check for check in outcome.checks}
            cells = [
                Text(_figure(c), "" if c.passed else "red") if (c := by_kind.get(k)) else "" for k in kinds
            ]
            verdict = Text("ok", "green")
            if not all(check.passed for check in outcome.checks):
                verdict = Text(
                    "FAIL" if any(check.disagrees for check in outcome.checks) else "?", "bold red"
                )
            table.add_row(f"  {split_name(outcome.result)[1]}", *cells, by_kind["solver"].method, verdict)
    return table


def _figure(check: "Check") -> str:
    return "?" if check.error is None else f"{check.error:.0e}" if check.error else "0"


def _remark(check: "Check") -> str:
    if check.error is None:
        return f"not checked. {check.note}"
    if check.passed:
        return check.note
    where = ", ".join(f"{name} = {value:.6g}" for name, value in check.where.items())
    return f"differs by {check.error:.1e}, past the tolerance of {check.tolerance:.0e}" + (
        f", at {where}." if where else "."
    )
