"""Get each topic's text, figures and checks: from an earlier run, or else on every core."""

import base64
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from typing import Any

from derive.records import Origin
from derive.support.turns import usable_cores
from derive.support.workers import in_processes
from numeric.crosscheck.running import outcome_of
from thiele.publish.notes import document as doc
from thiele.publish.notes.kept import Shelf
from thiele.publish.notes.record import CheckLog


@dataclass(frozen=True)
class ChapterRequest:
    """A topic that the notes are to have a chapter on."""

    topic: Origin
    symbols: Mapping[str, str]
    """Its notation, where that is not its own."""


@dataclass(frozen=True)
class Material:
    """The text, figures and checks of one chapter."""

    part: doc.Part
    images: Mapping[str, bytes]
    """By the name of the picture."""
    record: CheckLog | None


def gathered(
    wanted: Sequence[tuple[ChapterRequest, doc.Outline]], picture_kind: str, checks: bool, fresh: bool
) -> list[Material]:
    found: dict[Hashable, Any] = {}
    jobs: dict[Hashable, tuple[Shelf, Callable[[], Any]]] = {}

    def request(key: Hashable, shelf: Shelf, make: Callable[[], Any]) -> None:
        found[key] = None if fresh else shelf.read()
        if found[key] is None:
            jobs[key] = shelf, make

    for source, outline in wanted:
        topic, symbols, solved = source.topic, source.symbols, outline.sheet != "exercises"
        request(outline, Shelf(topic, "part", symbols, outline), partial(_part, source, outline, fresh))
        shelf = Shelf(topic, "figures", symbols, solved, picture_kind)
        request((topic.name, solved), shelf, partial(_images, topic, symbols, solved, picture_kind))
        if checks and solved:
            request(topic.name, Shelf(topic, "checks"), partial(_record, topic))

    # Later topics are the harder ones, and should not be left to run alone at the end.
    calls = [partial(_keyed, key, make) for key, (_, make) in reversed(jobs.items())]
    cores = min(usable_cores(), len(calls))
    done = in_processes([[call] for call in calls], cores) if cores > 1 else (call() for call in calls)
    for key, work in done:
        found[key] = work
        if not isinstance(work, CheckLog):
            jobs[key][0].write(work)
        elif not any(check.disagrees for check in work.checks):
            jobs[key][0].write(replace(work, kept_since=date.today().isoformat()))

    materials = []
    for source, outline in wanted:
        solved = outline.sheet != "exercises"
        encoded = found[source.topic.name, solved]
        images = {f"{outline.key}-{name}": base64.b64decode(text) for name, text in encoded.items()}
        materials.append(Material(found[outline], images, found.get(source.topic.name) if solved else None))
    return materials


def _keyed(key: Hashable, make: Callable[[], Any]) -> tuple[Hashable, Any]:
    return key, make()


# SymPy and Matplotlib are imported by the work that needs them, so that a second run waits for neither.


def _part(source: ChapterRequest, outline: doc.Outline, fresh: bool) -> doc.Part:
    from thiele.publish.notes.content.approximations import measure_errors
    from thiele.publish.notes.content.part import part_of

    derivation = source.topic.derivation()
    if fresh:
        measure_errors(derivation)
    return part_of(derivation, source.symbols, outline)


def _images(topic: Origin, symbols: Mapping[str, str], solved: bool, kind: str) -> dict[str, str]:
    from derive.notation.writing import notation_of
    from thiele.publish.notes.content.figures import plots

    notation = notation_of(topic.derivation()).renamed(symbols)
    drawn = {
        name: plot.render(kind, notation=notation) for name, plot in plots(topic.derivation(), solved).items()
    }
    return {name: base64.b64encode(image).decode() for name, image in drawn.items()}


def _record(topic: Origin) -> CheckLog:
    return CheckLog([check for record in topic.records() for check in outcome_of(record, False).checks])
