"""A checked document as one HTML page, with each formula marked and the reason beside it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from html import escape

from thiele.checker import Finding, Findings
from thiele.documents import Heading, Math, Part, Prose, Skipped
from thiele.publish.notes.formats.html import page
from thiele.publish.typesetting import as_read, as_written

_LOUD = ("wrong", "doubt", "unreadable", "approximate")
_MARKUP = re.compile(
    r"\\(?:label|ref|eqref|cite\w*|begin|end|includegraphics|usepackage|documentclass|[vh]space)\*?(?:\[[^\]]*\])?\{[^}]*\}"
    r"|\{[.#][^{}]*\}|\\[A-Za-z]+\*?|\\\\|[{}~]|\*\*|^\s*(?:#+ .*|=+ .*|:::.*|[-=]{3,}\s*)$",
    re.MULTILINE,
)


@dataclass
class _Row:
    """A paragraph or a display, with the remarks in its margin."""

    text: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def html(self) -> str:
        if not "".join(self.text).strip() and not self.remarks:
            return ""
        return f'<div class="row"><div>{"".join(self.text)}</div><aside>{"".join(self.remarks)}</aside></div>'


def proofs_page(title: str, documents: Iterable[Sequence[Part]], findings: Findings) -> str:
    waiting: dict[tuple[str | None, int], list[Finding]] = defaultdict(list)
    for finding in findings:
        waiting[finding.file, finding.line].append(finding)
    anchors = {id(finding): f"f{index}" for index, finding in enumerate(findings)}
    body = [block for parts in documents for block in _blocks(parts, waiting, anchors)]
    for finding in (each for group in waiting.values() for each in group):
        formula = f'<div class="display {finding.label}">{as_read(finding.read_as or finding.formula)}</div>'
        body.append(_Row([formula], [_remark(finding, anchors)]).html())
    lines = [
        '<body class="proofs">',
        _header(title, findings, anchors),
        "\n".join(filter(None, body)),
        "</body>",
    ]
    return page(escape(title), "proofs.css", "\n".join(lines))


def _header(title: str, findings: Findings, anchors: dict[int, str]) -> str:
    entries = [
        f'<li class="{each.label}"><b>{each.label}</b> <a href="#{anchors[id(each)]}">'
        f"{escape(each.place or each.formula)}</a>: {escape(each.message)}</li>"
        for each in findings.by_gravity()
        if each.label in ("wrong", "doubt")
    ]
    entries += [f'<li class="skipped">{escape(str(each))}</li>' for each in findings.skipped]
    summary = f"<p>{findings.summary}. {findings.coverage}</p>"
    return f"<header><h1>{escape(title)}</h1>{summary}<ul>{''.join(entries)}</ul></header>"


def _blocks(
    parts: Sequence[Part], waiting: dict[tuple[str | None, int], list[Finding]], anchors: dict[int, str]
) -> Iterator[str]:
    row = _Row()
    for part in parts:
        if isinstance(part, Prose):
            first, *others = re.split(r"\n\s*\n", _MARKUP.sub(" ", part.text.replace("\\item", "\n- ")))
            row.text.append(_words(first))
            for paragraph in others:
                yield row.html()
                row = _Row([_words(paragraph)])
        elif isinstance(part, Heading):
            yield row.html()
            row, level = _Row(), min(max(part.level, 1) + 1, 4)
            yield f"<h{level}>{escape(_MARKUP.sub(' ', part.text))}</h{level}>"
        elif isinstance(part, Skipped):
            row.remarks.append(f'<div class="skipped"><b>skipped</b> {escape(part.reason)}</div>')
        elif isinstance(part, Math):
            own = _taken(part, waiting)
            label = Findings(own).label if own else ""
            remarks = [_remark(each, anchors) for each in own if part.display or each.label != "definition"]
            if part.display:
                yield row.html()
                yield _Row([f'<div class="display {label}">{as_written(part)}</div>'], remarks).html()
                row = _Row()
            else:
                row.text.append(f'<span class="inline {label}" title="{label}">{as_written(part)}</span>')
                row.remarks += remarks
    yield row.html()


def _words(text: str) -> str:
    """Escape prose, and start a line at each item of a list."""
    return re.sub(r"(?m)^[ \t]*[-*+•] +", "<br>• ", escape(text)).removeprefix("<br>")


def _taken(math: Math, waiting: dict[tuple[str | None, int], list[Finding]]) -> list[Finding]:
    """Take a formula's findings from those waiting. Of two alike on one line, each gets its own."""
    text, own = " ".join(math.text.split()), []
    for line in dict.fromkeys(math.lines):
        here = waiting.get((str(math.file), line), [])
        while here and here[0].formula in text:
            own.append(here.pop(0))
    return own


def _remark(finding: Finding, anchors: dict[int, str]) -> str:
    opening = f'class="{finding.label}" id="{anchors[id(finding)]}"'
    where = f" line {finding.line}" if finding.file else ""
    reading = f'<div class="mend">Read as {as_read(finding.read_as)}</div>' if finding.read_as else ""
    if finding.label not in _LOUD:
        summary = (
            f"<summary>{finding.label},{where}</summary>" if where else f"<summary>{finding.label}</summary>"
        )
        if finding.upheld:
            return f"<details {opening} open>{summary}{escape(finding.message)}</details>"
        return f"<details {opening}>{summary}{escape(finding.message)}{reading}</details>"
    mend = f'<div class="mend">Mended: {as_read(finding.mended)}</div>' if finding.mended else ""
    return f"<div {opening}><b>{finding.label}</b>,{where}. {escape(finding.message)}{mend}</div>"
