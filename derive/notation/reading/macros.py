"""Expand a document's own commands, and those of the physics and siunitx packages."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from derive.notation.reading.source import BRACED, SourceText, Unreadable, argument, enclosed

MOST_EXPANSIONS = 500
_MOST_GROWTH = 50_000
_COMMAND = re.compile(r"\\([A-Za-z]+|.)", re.DOTALL)
_CAPTION = re.compile(rf"\s*[_^]\s*(?:(?:\\[a-z]+\s*)?{BRACED}|\\[A-Za-z]+|\w)")
_DEFINITION = re.compile(
    r"\\(?:(?P<kind>(?:re)?newcommand|providecommand|newrobustcmd|DeclareRobustCommand|DeclareMathOperator)\*?"
    r"\s*(?:\{\s*\\(?P<braced>[A-Za-z]+)\s*\}|\\(?P<bare>[A-Za-z]+))"
    r"|[gex]?def\s*\\(?P<primitive>[A-Za-z]+)\s*(?P<parameters>(?:#\d)*)(?=\s*\{))"
)


class Macro(NamedTuple):
    body: str
    arguments: int = 0
    default: str | None = None
    """Of the first argument, which is then optional."""


_BRACKETS = ("underbracket", "overbracket")
_STANDARD = {
    **dict.fromkeys(("boxed", "underline", "ensuremath", "cancel", "mathop", "smash"), Macro(" #1 ", 1)),
    **dict.fromkeys(
        ("bcancel", "xcancel", "substack", "mathrel", "mathbin", "Aboxed", "lefteqn"), Macro(" #1 ", 1)
    ),
    **dict.fromkeys(
        ("rlap", "llap", "mathclap", "mathrlap", "mathllap", "vspace", "footnote"), Macro(" ", 1)
    ),
    **dict.fromkeys(("fbox", "framebox"), Macro(" #1 ", 1)),
    "leadsto": Macro(r"\Rightarrow "),
    **dict.fromkeys(("d", "dif", "ud", "rmd", "dbar", "dj"), Macro(r"\mathrm{d}")),
    **dict.fromkeys(("vb", "va", "vu"), Macro(r"\mathbf{#1}", 1)),
    **dict.fromkeys(("expval", "ev", "braket", "bra", "ket", "norm"), Macro(r"\langle #1\rangle ", 1)),
    **dict.fromkeys(("binom", "dbinom", "tbinom"), Macro(r"\frac{(#1)!}{(#2)!(#1-(#2))!}", 2)),
    **dict.fromkeys(("colorbox", "cancelto"), Macro(" #2 ", 2)),
    **dict.fromkeys(("xrightleftharpoons", "xleftarrow", "xleftrightarrow"), Macro(r"\to ", 2, "")),
    "ang": Macro(r"#1^\circ ", 1),
    "pushQED": Macro(" ", 1),
    "popQED": Macro(" "),
    "bbox": Macro(" #2 ", 2, ""),
    "pmod": Macro(r"\bmod {#1}", 1),
    **dict.fromkeys(("label", "tag", "color", "phantom", "vphantom", "hphantom"), Macro(" ", 1)),
    **dict.fromkeys(("textcolor", "overset", "underset", "stackrel"), Macro(" #2 ", 2)),
    **dict.fromkeys(("intertext", "shortintertext"), Macro(r"\\ \text{ #1 }\\ ", 1)),
    **dict.fromkeys(("si", "unit"), Macro(r"\,\mathrm{#2}", 2, "")),
    **dict.fromkeys(("eqref", "ref"), Macro(";", 1)),
    "SI": Macro(r"\num{#2}\,\mathrm{#3}", 3, ""),
    "hspace": Macro(r"\quad ", 1),
    "xrightarrow": Macro(r"\to ", 2, ""),
    "qq": Macro(r"\text{ #1 }", 1),
    "ce": Macro(r"\opaque{#1}", 1),
    "abs": Macro(r"\operatorname{abs}(#1)", 1),
    "order": Macro(r"O(#1)", 1),
    "flatfrac": Macro(r"\frac{#1}{#2}", 2),
    "pqty": Macro("(#1)", 1),
    "bqty": Macro("[#1]", 1),
}


def definitions_in(text: str) -> list[tuple[str, Macro, int, int]]:
    """Each command that the text defines, with where its definition starts and ends."""
    found = []
    for match in _DEFINITION.finditer(text):
        place, options = match.end(), []
        while option := enclosed(text, place, "["):
            options.append(option[0])
            place = option[1]
        if not (body := argument(text, place)):
            continue
        count = int(options[0]) if options and re.fullmatch("[0-9]", options[0]) else 0
        macro = Macro(body[0], count or len(match["parameters"] or "") // 2, *options[1:2])
        if match["kind"] == "DeclareMathOperator":
            macro = Macro(body[0] if "\\" in body[0] else rf"\operatorname{{{body[0]}}}")
        found.append((match["braced"] or match["bare"] or match["primitive"], macro, match.start(), body[1]))
    return found


def expand(source: SourceText, macros: Mapping[str, Macro]) -> SourceText:
    place, expansions, longest = 0, 0, len(source.text) + _MOST_GROWTH
    while match := _COMMAND.search(source.text, place):
        word, place = match[1], match.end()
        if word in macros or word in _STANDARD:
            replaced = _apply(macros.get(word) or _STANDARD[word], source.text, place)
        else:
            replaced = _package_command(word, source.text, place)
        if replaced:
            expansions += 1
            if expansions > MOST_EXPANSIONS or len(source.text) > longest:
                raise Unreadable(f"\\{word} expands without end", source.origin(match.start()))
            source, place = _replaced(source, match, *replaced), match.start()
    return source


def _replaced(source: SourceText, command: re.Match[str], new: str, end: int) -> SourceText:
    """What a command only wraps keeps its places, and so its lines."""
    if new[:1].isalpha() and re.search(r"\\[A-Za-z]+$", source.text[: command.start()][-30:]):
        new = " " + new  # or it would lengthen the command before it
    kept = source.text.find(new.strip(), command.end(), end) if "\n" in new else -1
    if kept < 0:
        return source.splice(command.start(), end, new)
    return source.splice(kept + len(new.strip()), end, " ").splice(command.start(), kept, " ")


def _apply(macro: Macro, text: str, place: int) -> tuple[str, int] | None:
    values = []
    place += bool(macro.arguments) and text.startswith("*", place)
    if macro.default is not None:
        value, place = enclosed(text, place, "[") or (macro.default, place)
        values.append(value)
    while len(values) < macro.arguments:
        if not (found := argument(text, place)):
            return None
        values.append(found[0])
        place = found[1]
    body = re.sub("#([1-9])", lambda match: "".join(values[int(match[1]) - 1 :][:1]), macro.body)
    return (body + " " if text[place : place + 1].isalpha() else body), place


def _package_command(word: str, text: str, place: int) -> tuple[str, int] | None:
    """Commands whose meaning depends on how many arguments follow."""
    if word == "dd":
        order, place = enclosed(text, place, "[") or ("", place)
        return r"\mathrm{d}" + (f"^{{{order}}}" if order else " "), place
    if word not in ("dv", "pdv", "odv", "qty", "num", "eval", "underbrace", "overbrace", *_BRACKETS):
        return None
    place += text.startswith("*", place)
    order, after = enclosed(text, place, "[") or ("", place)
    groups: list[str] = []
    while len(groups) < (3 if word == "pdv" else 2 if word in ("dv", "odv", "qty") else 1):
        if not (found := enclosed(text, after, "{")):
            break
        groups.append(found[0])
        after = found[1]
    if word in ("dv", "pdv", "odv") and len(groups) == 1 and (operand := enclosed(text, after, "(")):
        groups, after = [f"({operand[0]})", groups[0]], operand[1]
    if word == "qty" and len(groups) < 2:
        return (f"({groups[0]})", after) if groups else (" ", place)
    if not groups:
        return (" ", place) if word == "eval" else None
    if word == "qty":
        return rf"\SI{{{groups[0]}}}{{{groups[1]}}}", after
    if word == "num":
        return re.sub("^e", "1e", groups[0].replace(",", ".").replace(" ", "")), after
    if word == "eval":
        return rf"\left.{groups[0]}\right|", after
    if word.endswith(("brace", "bracket")):
        caption = _CAPTION.match(text, after)
        return f" {groups[0]} ", caption.end() if caption else after
    d = r"\partial" if word == "pdv" else r"\mathrm{d}"
    body, variables = (f"{{{groups[0]}}}", groups[1:]) if len(groups) > 1 else ("", groups)
    below = " ".join(f"{d} {variable}" for variable in variables) + (f"^{{{order}}}" if order else "")
    if not order and len(variables) == 1:
        return rf"\frac{{{d} {body}}}{{{below}}}", after
    return rf"\frac{{{d}^{{{order or len(variables)}}} {body}}}{{{below}}}", after
