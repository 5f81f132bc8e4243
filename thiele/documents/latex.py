"""LaTeX files, with what they include."""

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from derive.notation.reading.macros import Macro, definitions_in
from derive.notation.reading.source import argument
from derive.support.errors import InputError
from derive.support.files import read_bytes, read_text
from thiele.documents.parts import Flaw, Heading, Math, Part
from thiele.documents.scanning import Page

LARGEST_FILE = 5_000_000
MOST_INCLUSIONS, DEEPEST_INCLUSION = 500, 20
_LEVELS = ("part", "chapter", "section", "subsection", "subsubsection", "paragraph", "frametitle")
_LANDMARK = re.compile(
    rf"\\(?P<command>{'|'.join(_LEVELS)}|input|include|subfile|usepackage|RequirePackage|documentclass)(?![A-Za-z])\*?(?:\[[^\]\n]*\])?"
    r"|\\begin\{frame\}(?:\[[^\]\n]*\])?(?=\{)"
)
_CODE = "verbatim|Verbatim|lstlisting|minted|comment|filecontents"
_COMMENT_OR_CODE = (
    rf"(?s)\\begin\{{(?P<code>(?:{_CODE})\*?)\}}.*?(?:\\end\{{(?P=code)\}}|\Z)"
    r"|\\iffalse\b(?:\\if(?:false|true|x|num|dim|defined)\b.{0,20000}?\\fi\b|.)*?(?:\\(?:fi|else)\b|\Z)"
    r"|(?P<unread>\\begin\{tikzpicture\}.*?(?:\\end\{tikzpicture\}|\Z))"
    r"|\\(?:verb|lstinline)\*?(?P<fence>[^A-Za-z\s{\[])[^\n]*?(?P=fence)|\\(?:url|href)\{[^}\n]*\}"
    r"|\\end\{document\}.*|(?P<keep>\\[\\%])|%(?P<comment>[^\n]*)"
)
_DELIMITER = re.compile(r"\s*(\\(?:begin|end)\{[a-z]+\*?\}|\\\[|\\\])\s*")


class LatexReader:
    def __init__(self, root: Path, encoding: str | None, macros: dict[str, Macro]) -> None:
        self.root, self.encoding, self.macros = root, encoding, macros
        self.included: list[Path] = []

    def parts(self, file: Path, trail: tuple[Path, ...] = ()) -> Iterator[Part]:
        if file.resolve() in (earlier.resolve() for earlier in trail):
            raise InputError(f"These files include each other: {' -> '.join(map(str, (*trail, file)))}.")
        if len(self.included) > MOST_INCLUSIONS or len(trail) > DEEPEST_INCLUSION:
            raise InputError(
                f"{self.root} includes more than {MOST_INCLUSIONS} files, or {DEEPEST_INCLUSION} deep."
            )
        page = Page(read_text(file, LARGEST_FILE, self.encoding), file, self.macros)
        return page.accounted(self._page_parts(page, (*trail, file)))

    def _page_parts(self, page: Page, trail: tuple[Path, ...]) -> Iterator[Part]:
        page.rewrite(self._with_delimiters(page.text))
        page.take_comments(_COMMENT_OR_CODE)
        yield from page.pictures()
        page.blank(r"[<>]\{\$\}")  # in a table's columns
        page.take_definitions()
        done = 0
        for landmark in _LANDMARK.finditer(page.text):
            bare = re.compile(r" +([\w./-]+)").match(page.text, landmark.end())
            found = (bare[1], bare.end()) if bare else argument(page.text, landmark.end())
            if not found or landmark.start() < done:
                continue
            yield from page.parts(done, landmark.start(), prices=False)
            command, done = landmark["command"] or "frametitle", found[1]
            if command in _LEVELS:
                yield Heading(found[0], _LEVELS.index(command))
                in_title = page.parts(landmark.end(), done, prices=False)
                yield from (part for part in in_title if isinstance(part, Math))
            else:
                page.set_aside([(landmark.start(), done)])
                written, line = page.text[landmark.start() : done], page.line_at(landmark.start())
                missing = Flaw(written, "This file is not there, so it was not checked.", page.file, line)
                yield from self._included(command, found[0], missing, trail)
        yield from page.parts(done, len(page.text), prices=False)

    def _included(self, command: str, name: str, missing: Flaw, trail: tuple[Path, ...]) -> Iterator[Part]:
        if command in ("usepackage", "RequirePackage", "documentclass"):
            for package in name.split(","):
                if style := self._find(
                    [package.strip() + (".cls" if command == "documentclass" else ".sty")], missing.file
                ):
                    self._take_definitions(style, trail)
        elif file := self._find([name.strip() + ".tex", name.strip()], missing.file):
            self.included.append(file)
            yield from self.parts(file, trail)
        else:
            yield missing

    def _take_definitions(self, file: Path, trail: tuple[Path, ...]) -> None:
        """Those of a style, or of a preamble. One that cannot be read only leaves commands unknown."""
        with suppress(InputError):
            for part in self.parts(file, trail):
                if isinstance(part, Heading):
                    break

    def document(self) -> Iterator[Part]:
        """A chapter starts with the macros of its root file."""
        if main := _main_file_of(self.root, self.encoding):
            preamble = LatexReader(main, self.encoding, {})
            preamble._take_definitions(main, ())
            self.macros |= preamble.macros
        return self.parts(self.root)

    def _find(self, names: list[str], including: Path) -> Path | None:
        places = (
            folder / name
            for folder in (self.root.parent, including.parent, self.root.parent / "..")
            for name in names
        )
        return next((place for place in places if len(str(place)) < 250 and place.is_file()), None)

    def _with_delimiters(self, text: str) -> str:
        """Spell out shorthands such as \\be for \\begin{equation}."""
        known = {**self.macros, **{name: macro for name, macro, _, _ in definitions_in(text)}}
        bodies = {
            name: found[1] for name, macro in known.items() if (found := _DELIMITER.fullmatch(macro.body))
        }
        if not bodies:
            return text
        return re.sub(
            r"(?<!\{)(?<!def)(?<!command)\\([A-Za-z]+)", lambda use: bodies.get(use[1], use[0]), text
        )


def _main_file_of(chapter: Path, encoding: str | None) -> Path | None:
    """The one that its first lines name, or one in its folder or above that includes it."""
    text = read_text(chapter, LARGEST_FILE, encoding)
    named = re.search(r"(?i)%\s*!\s*TEX root\s*=\s*(\S+)|\\documentclass\[([^\]]+)\]\{subfiles\}", text)
    if named and (main := chapter.parent / (named[1] or named[2])).with_suffix(".tex").is_file():
        return main.with_suffix(".tex")
    if "\\begin{document}" in text:
        return None
    inclusion = re.compile(
        rf"\\(?:input|include|subfile)\s*\{{(?:[^{{}}]*/)?{re.escape(chapter.stem)}(?:\.tex)?\}}"
    )
    for folder in chapter.resolve().parents[:3]:
        for other in sorted(folder.glob("*.tex"))[:MOST_INCLUSIONS]:
            with suppress(InputError):
                source = read_bytes(other, LARGEST_FILE).decode("utf-8", "replace")
                if "\\begin{document}" in source and inclusion.search(source):
                    return other
    return None
