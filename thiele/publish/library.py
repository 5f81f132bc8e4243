"""The manual's page of the stated topics and the laws: `python -m thiele.publish.library` rewrites it."""

from collections.abc import Iterator
from pathlib import Path

from derive import catalogue
from derive.catalogue.data import relations_for
from derive.laws.formulas import FORMULAS
from derive.records import Record
from derive.records.record import LAW
from derive.support.files import write_file
from thiele.publish.notes.formats.markdown import table

_OPENING = """# The library

The [general methods](problems.md#what-can-be-solved) derive each of these topics from a short statement, and
`thiele show TOPIC` prints how. The core topics, whose steps are written out, are in [results.md](results.md).
A group may be [given by its data](values.md#data-in-place-of-a-group). This page is written by
`python -m thiele.publish.library`."""
_LAWS = """## Laws

These are stated and not derived. Their formulas are in SI; `R_g`, `k_B` and `N_Av` are the gas, Boltzmann and
Avogadro constants. They serve `value`, `solve` and `table`."""


def library_page() -> str:
    topics = {name: catalogue.records(name) for name in catalogue.stated_names()}
    index = [(f"[`{name}`](#{name})", records[0].title) for name, records in topics.items()]
    index.append((f"[`{LAW}`](#laws)", "Laws, groups and correlations"))
    blocks = [_OPENING, table(["Topic", "About"], index)]
    for name, records in topics.items():
        blocks += [f"## {name}", f"{records[0].title}.", *_topic(records)]
    return "\n\n".join([*blocks, _LAWS, *_laws()]) + "\n"


def _topic(records: list[Record]) -> Iterator[str]:
    yield _parameters(records)
    for record in records:
        opening = f"`{record.name}({', '.join(each.name for each in record.parameters)})`: {record.meaning}"
        yield (
            f"{opening}, found numerically."
            if record.solver
            else f"{opening}.\n\n$$\n{record.formula_latex}\n$$"
        )
    if relations := relations_for(records[0]):
        yield f"Data: {_in_code(relations)}."


def _laws() -> Iterator[str]:
    for law, record in zip(FORMULAS, catalogue.records(LAW), strict=True):
        lines = [f"{record.meaning}: `{law.formula}`."]
        lines += [f"Data: {_in_code(list(law.relations))}."] * bool(law.relations)
        lines += [
            f"It is meant for {group} from {low:g} to {high:g}." for group, (low, high) in law.holds.items()
        ]
        yield from (
            f"### {record.name}",
            "\n".join([*lines, f"Source: {law.source}."]),
            _parameters([record]),
        )


def _parameters(records: list[Record]) -> str:
    parameters = {each.name: each for record in records for each in record.parameters}
    rows = (
        (f"`{each.name}`", each.meaning, f"`{each.unit}`", f"`{each.domain}`") for each in parameters.values()
    )
    return table(["Name", "Meaning", "Unit", "Domain"], rows)


def _in_code(relations: list[str]) -> str:
    return ", ".join(f"`{each}`" for each in relations)


if __name__ == "__main__":
    write_file(Path(__file__).parents[2] / "docs" / "library.md", library_page(), overwrite=True)
