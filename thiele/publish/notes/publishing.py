"""Write a handout's files."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from derive import catalogue
from derive.support.errors import InputError, ThieleError, unknown_name
from derive.support.files import protecting_inputs, read_bytes, refuse_existing, write_file
from derive.support.turns import in_turn
from thiele.publish.notes import document as doc
from thiele.publish.notes import handout
from thiele.publish.notes.formats import html, markdown, pdf, slides, tex, word
from thiele.publish.notes.formats.common import picture_path
from thiele.publish.notes.gathering import ChapterRequest, gathered
from thiele.publish.notes.kept import Shelf

_SUFFIXES = {
    "html": ("html",),
    "tex": ("tex",),
    "pdf": ("tex", "pdf"),
    "markdown": ("md",),
    "slides": ("tex", "pdf"),
    "docx": ("docx",),
}
_PICTURE_KINDS = {"html": html.PICTURE_KIND, "markdown": markdown.PICTURE_KIND, "docx": word.PICTURE_KIND}
_DETAILS: dict[str, doc.Sheet] = {"steps": "notes", "full": "full", "results": "results"}
_LONGEST_TITLE = 300
_MOST_BYTES = 10_000_000


class Disagreement(ThieleError):
    """The notes were written, but a result in them failed its cross-check."""

    exit_status = 1


@in_turn
@protecting_inputs()
def write_notes(
    topics: "catalogue.Subject | Iterable[catalogue.Subject]",
    folder: str | Path,
    *,
    format: str = "html",
    title: str | None = None,
    detail: str = "steps",
    exercises: bool = False,
    fragments: bool = False,
    notation: str | Path | None = None,
    checks: bool = True,
    overwrite: bool = False,
    fresh: bool = False,
) -> list[Path]:
    """Write a handout on these topics or problem files, or else on all topics, and list its files.

    `format` is html, tex, pdf, markdown, slides or docx, and `detail` is steps, full or results.
    `exercises` gives an exercise sheet and a solution sheet, and `fragments` one LaTeX file a topic to
    \\input. `notation` is the path of a notation file. `checks` runs the cross-check, whose outcome the
    notes record. `fresh` uses nothing that earlier runs have kept.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     [path.name for path in write_notes("film", folder, checks=False)]
    ['notes.html']
    """
    sheets = _sheets(format, title, detail, exercises, fragments)
    folder = Path(folder)
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.exists(path))
    if not (nearest.is_dir() and os.access(nearest, os.W_OK)):
        raise InputError(f"Cannot write to {folder}: {nearest} is not a folder that you may write in.")
    sources = _sources(catalogue.several(topics))
    if notation is not None:
        sources = _in_notation(sources, Path(notation))
    names = [source.topic.name for source in sources]
    plans = {stem: handout.outlines(names, sheet, bool(title), fragments) for stem, sheet in sheets.items()}
    wanted = [pair for outlines in plans.values() for pair in zip(sources, outlines, strict=True)]
    stems = [outline.key for _, outline in wanted] if fragments else list(sheets)
    refuse_existing(
        [folder / f"{stem}.{suffix}" for stem in stems for suffix in _SUFFIXES[format]], overwrite
    )

    kind = _PICTURE_KINDS.get(format, tex.PICTURE_KIND)
    found = dict(zip((outline for _, outline in wanted), gathered(wanted, kind, checks, fresh), strict=True))
    if fragments:
        documents = {outline.key: handout.fragment(outline, material) for outline, material in found.items()}
    else:
        documents = {
            stem: handout.document([(outline, found[outline]) for outline in outlines], title)
            for stem, outlines in plans.items()
        }
    files = _files(documents, format, fragments, kind)
    written = _write(folder, files, overwrite)
    if format == "slides" and pdf.engine() is None:
        warnings.warn("No TeX was found, so the slides are written as LaTeX alone.", stacklevel=2)
    elif "pdf" in _SUFFIXES[format]:
        try:
            typeset = {f"{stem}.pdf": pdf.compiled(f"{stem}.tex", files) for stem in documents}
        except InputError as error:
            raise InputError(f"{error} The LaTeX source is kept in {folder}.") from None
        written = [*_write(folder, typeset, overwrite), *written]
    made = (check for material in found.values() if material.record for check in material.record.checks)
    if failed := dict.fromkeys(check.result for check in made if check.disagrees):
        raise Disagreement(f"{', '.join(failed)} failed the cross-check. The notes in {folder} say so.")
    return written


def _sheets(
    format: str, title: str | None, detail: str, exercises: bool, fragments: bool
) -> dict[str, doc.Sheet]:
    """By the stem of its file name."""
    if format not in _SUFFIXES:
        raise unknown_name("format", format, _SUFFIXES)
    if detail not in _DETAILS:
        raise unknown_name("detail", detail, _DETAILS)
    if fragments and format != "tex":
        raise InputError("Fragments are LaTeX files to \\input, so they need --format tex.")
    if fragments and title:
        raise InputError("Fragments have no title: the document that inputs them does.")
    if exercises and detail != "steps":
        raise InputError(
            f"A solution sheet has every step, so --exercises does not go with --detail {detail}."
        )
    if title and len(title) > _LONGEST_TITLE:
        raise InputError(f"The title is longer than the limit of {_LONGEST_TITLE} characters.")
    if not exercises:
        return {"slides" if format == "slides" else "notes": _DETAILS[detail]}
    ending = "-slides" if format == "slides" else ""
    return {f"exercises{ending}": "exercises", f"solutions{ending}": "solutions"}


def _sources(subjects: "Sequence[catalogue.Subject]") -> list[ChapterRequest]:
    chosen = []
    for origin, result in map(catalogue.locate, subjects or catalogue.topic_names()):
        if result is not None:
            raise InputError(
                f"Notes are on whole topics, such as {origin.name}. `thiele show` prints one result."
            )
        origin.records()  # a faulty file is refused before any long work
        chosen.append(origin)
    return [ChapterRequest(origin, {}) for origin in catalogue.distinct(chosen)]


def _in_notation(sources: Sequence[ChapterRequest], file: Path) -> list[ChapterRequest]:
    topics = [source.topic for source in sources]

    def read() -> list[Mapping[str, str]]:
        from thiele.publish.notes.notation_file import notations_for

        return [dict(each) for each in notations_for([topic.derivation() for topic in topics], file)]

    fingerprints = [topic.fingerprint for topic in topics]
    if None in fingerprints:
        notations = read()
    else:
        notations = Shelf(topics[0], "notation", fingerprints, read_bytes(file, _MOST_BYTES)).kept(read)
    return [replace(source, symbols=symbols) for source, symbols in zip(sources, notations, strict=True)]


def _files(
    documents: Mapping[str, doc.Document], format: str, fragments: bool, kind: str
) -> dict[str, bytes]:
    if format == "html":
        return {f"{stem}.html": html.render(document).encode() for stem, document in documents.items()}
    if format == "docx":
        return {f"{stem}.docx": word.render(document) for stem, document in documents.items()}
    render = {"markdown": markdown.render, "slides": slides.render}.get(
        format, tex.fragment if fragments else tex.render
    )
    sources = {f"{stem}.{_SUFFIXES[format][0]}": render(document) for stem, document in documents.items()}
    if format != "markdown" and (missing := tex.missing_letters("".join(sources.values()))):
        warnings.warn(f"pdfLaTeX has no letters for {' '.join(missing)}. The html format has.", stacklevel=3)
    images = {name: image for document in documents.values() for name, image in document.images.items()}
    return {name: source.encode() for name, source in sources.items()} | {
        picture_path(name, kind): image for name, image in images.items()
    }


def _write(folder: Path, files: Mapping[str, bytes], overwrite: bool) -> list[Path]:
    """A figure that is already there, byte for byte, is no obstacle: other sheets share it."""
    changed = {
        folder / name: content for name, content in files.items() if not _holds(folder / name, content)
    }
    refuse_existing(changed, overwrite)
    for path, content in changed.items():
        write_file(path, content, overwrite)
    return [folder / name for name in files]


def _holds(path: Path, content: bytes) -> bool:
    try:
        return path.stat().st_size == len(content) and path.read_bytes() == content
    except OSError:
        return False
