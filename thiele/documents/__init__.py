"""Reduce a file of notes to its headings, prose and mathematics, each formula with its line."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from derive.notation.reading.macros import Macro
from derive.support.errors import InputError
from derive.support.files import read_bytes, read_text
from thiele.documents.html import html_parts
from thiele.documents.latex import DEEPEST_INCLUSION, LARGEST_FILE, MOST_INCLUSIONS, LatexReader
from thiele.documents.markdown import markdown_parts, notebook_parts
from thiele.documents.office import office_parts
from thiele.documents.outlines import org_parts, rst_parts
from thiele.documents.parts import Flaw, Heading, Inclusion, Math, Part, Prose, Skipped
from thiele.documents.scanning import Page
from thiele.documents.typst import typst_parts

__all__ = [
    "SUFFIXES",
    "UNREAD_SUFFIXES",
    "Flaw",
    "Heading",
    "Math",
    "Part",
    "Prose",
    "Skipped",
    "read_documents",
]

LARGEST_NOTEBOOK = 50_000_000

_OF_PAGE: dict[str, Callable[[Page], Iterable[Part | Inclusion]]] = {
    **dict.fromkeys((".md", ".markdown", ".qmd", ".rmd"), markdown_parts),
    ".txt": partial(markdown_parts, plain=True),
    ".rst": rst_parts,
    ".org": org_parts,
    ".typ": typst_parts,
    ".html": html_parts,
    ".htm": html_parts,
}
SUFFIXES = (".tex", *_OF_PAGE, ".ipynb", ".docx", ".pptx")
UNREAD_SUFFIXES = (
    ".pdf",
    ".doc",
    ".ppt",
    ".odt",
    ".odp",
    ".rtf",
    ".lyx",
    ".epub",
    ".adoc",
    ".djvu",
    ".ps",
    ".nb",
)
"""Notes in formats that are not read."""


def read_documents(paths: Path | Sequence[Path], encoding: str | None = None) -> Iterator[list[Part]]:
    """Yield the parts of each file, and of each file in a folder.

    A file is read once, however often it is named. One that another includes is read only there.
    """
    documents: list[_Document] = []
    for path in [paths] if isinstance(paths, Path) else paths:
        if not path.exists():
            raise InputError(f"Cannot read {path}: there is no such file or folder.")
        for file in _notes_in(path) if path.is_dir() else [path]:
            documents.append(document := _Document(file, encoding))
            try:
                document.parts = list(document.read(file, file.suffix.lower()))
            except InputError as error:
                if file == path:
                    raise
                document.parts, document.files = [Skipped(str(file), 1, str(error))], {_identity(file)}
    covered: set[object] = set()
    for document in sorted(documents, key=lambda each: -len(each.files)):
        if _identity(document.root) in covered:
            documents.remove(document)
        else:
            covered |= document.files
    yield from (document.parts for document in documents)


def _identity(file: Path) -> object:
    """Give a key that all the names of one file share."""
    status = file.stat()
    return (status.st_dev, status.st_ino) if status.st_ino else file.resolve()


def _notes_in(folder: Path) -> list[Path]:
    files = [
        file
        for file in sorted(folder.rglob("*"))
        if file.suffix.lower() in (*SUFFIXES, *UNREAD_SUFFIXES)
        and file.is_file()
        and not any(part.startswith((".", "~$")) for part in file.relative_to(folder).parts)
        and not _is_report(file)
    ]
    if not files:
        raise InputError(f"{folder} holds no notes: no file ends in {', '.join(SUFFIXES)}.")
    return files


def _is_report(file: Path) -> bool:
    """Whether `check --html` wrote this page. It repeats the notes beside it, and may be written again."""
    with suppress(InputError):
        if file.suffix.lower() in (".html", ".htm"):
            return b'\n<body class="proofs">\n' in read_bytes(file, LARGEST_NOTEBOOK, protect=False)
    return False


class _Document:
    """A file of notes, with the files that it includes. They share their macros."""

    def __init__(self, root: Path, encoding: str | None) -> None:
        self.root, self.encoding = root, encoding
        self.macros: dict[str, Macro] = {}
        self.parts: list[Part] = []
        self.files = {_identity(root)}

    def read(self, file: Path, suffix: str, depth: int = 0) -> Iterator[Part]:
        """Yield the parts of a file, in the format that `suffix` stands for."""
        if suffix in UNREAD_SUFFIXES:
            raise InputError(f"Cannot check {file}: {suffix} files are not read. Check its source instead.")
        if suffix not in SUFFIXES:
            raise InputError(f"Cannot check {file}: its name must end in {', '.join(SUFFIXES)}.")
        if suffix == ".tex":
            reader = LatexReader(file, self.encoding, self.macros)
            yield from reader.document()
            self.files.update(map(_identity, reader.included))
        elif suffix in (".docx", ".pptx"):
            yield from office_parts(file)
        else:
            for part in self._of_text(file, suffix):
                yield from (
                    self._included(part, file, suffix, depth) if isinstance(part, Inclusion) else [part]
                )

    def _of_text(self, file: Path, suffix: str) -> Iterator[Part | Inclusion]:
        embeds_pictures = suffix in (".ipynb", ".html", ".htm")
        text = read_text(file, LARGEST_NOTEBOOK if embeds_pictures else LARGEST_FILE, self.encoding)
        if suffix == ".ipynb":
            return notebook_parts(text, file, self.macros)
        page = Page(text, file, self.macros)
        return page.accounted(_OF_PAGE[suffix](page))

    def _included(self, inclusion: Inclusion, host: Path, suffix: str, depth: int) -> list[Part]:
        """Read an included file, in its host's format unless its own name says otherwise."""
        # A leading slash stands for the project's folder, which is one of those above.
        folders = host.absolute().parents if inclusion.name[:1] == "/" else (host.parent, self.root.parent)
        places = (folder / inclusion.name.lstrip("/") for folder in folders)
        try:
            if (file := next(filter(os.path.isfile, places), None)) is None:
                raise InputError(f"The included file {inclusion.name} is not there, so it was not checked.")
            if _identity(file) in self.files:
                return []
            if len(self.files) > MOST_INCLUSIONS or depth >= DEEPEST_INCLUSION:
                raise InputError(f"{file} is beyond the limit on included files, so it was not checked.")
            own = file.suffix.lower()
            if own in (*SUFFIXES, *UNREAD_SUFFIXES) and own != ".txt":
                suffix = own
            elif suffix == ".ipynb":
                suffix = ".md"
            self.files.add(_identity(file))
            return list(self.read(file, suffix, depth + 1))
        except InputError as error:
            return [Skipped(str(host), inclusion.line, str(error))]
