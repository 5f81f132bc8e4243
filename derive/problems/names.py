"""The names of a problem file: one meaning in every spelling, and a word on each doubtful reading."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress

import sympy as sp

from derive.expression.tree import Op, Term, names_in, walk
from derive.notation.layout.terms import spell
from derive.notation.reading.formula import declare, read_one
from derive.notation.reading.names import key_of
from derive.notation.reading.spelling import looks_like_tex
from derive.support.errors import InputError

_PULSES = ("delta", "Dirac", "DiracDelta", "dirac")
_FUNCTION_WORDS = (*_PULSES, "step", "sign", "sgn", "floor", "ceil", "mod", "rect", "sinc", "Ei", "Si", "Ai")
_BEFORE_BRACKET = re.compile(r"(?<![\w^])([A-Za-z]\w*)(?:\\left)?\((?=([^()]*?)(?:\\right)?[()])")


def names_used(
    formulas: Sequence[str], declared: Sequence[str], functions: Mapping[str, Sequence[str]]
) -> tuple[str, ...]:
    """Plain text is read first, as there a run of letters is one name. c0 and c_0 are the same name."""
    known = list(declared)
    for text in sorted(formulas, key=looks_like_tex):
        with suppress(InputError):  # reported later, under its key
            sides = read_one(
                text, declare(known if looks_like_tex(text) else declared, functions, True)
            ).sides
            for written in sorted(names_in(*sides) - set(known) - set(functions)):
                is_respelled = written[-1].isdigit() and key_of(written) in map(key_of, known)
                if not is_respelled and len(written) > 1:
                    known.append(written)
    return tuple(known)


def pulse_names(formulas: Sequence[str], declared: Sequence[str]) -> list[str]:
    """The names of Dirac's delta that only ever stand before a bracket, and so are no parameters."""
    whole = " ; ".join(formulas)
    called = (name for name in _PULSES if re.search(rf"(?<!\w){name}(?!\w)", whole) and name not in declared)
    return [name for name in called if not re.search(rf"(?<!\w){name}(?!\w|(\\left)?\()", whole)]


def doubtful_calls(
    formulas: Sequence[str], parameters: Iterable[str], declared: Sequence[str], arguments: Iterable[str]
) -> Iterator[str]:
    """Warn of a parameter that only ever stands before a bracket, or refuse one that is surely a call.

    `arguments` are the unknowns and their variables, of which a function would be taken.
    """
    whole = " ; ".join(formulas).replace("{", "").replace("}", "")
    calls = [found for found in _BEFORE_BRACKET.finditer(whole) if found[1] in parameters]
    counts = Counter(found[1] for found in calls)
    for name, inside in {found[1]: found[2].strip() for found in calls}.items():
        is_alone = name not in declared and len(re.findall(rf"(?<!\w){name}(?!\w)", whole)) == counts[name]
        if is_alone and (name in _FUNCTION_WORDS or inside in arguments):
            raise InputError(
                f"{name}(...) looks like a function, but none of that name is known. Write out its formula, "
                f"or for a product write {name}*(...)."
            )
        if is_alone or name in _FUNCTION_WORDS or inside in arguments:
            yield f"{name}(...) is read as {name} times the bracket. Write {name}*(...) to say so."


def erased(term: Term, expression: sp.Basic) -> str | None:
    """A warning, if something that was written has no effect on what was read."""
    kept = {str(symbol) for symbol in expression.atoms(sp.Symbol)}
    kept |= {str(call.func) for call in expression.atoms(sp.Function)}
    written = names_in(term) | {node.text for node in walk(term) if node.op == Op.APPLY}
    if lost := sorted(written - kept):
        return (
            f"In {spell(term)}, {' and '.join(lost)} cancels or is multiplied by zero, and so has no effect."
        )
    return None


def lookalikes(names: Iterable[str]) -> Iterator[str]:
    spellings: dict[str, list[str]] = {}
    for name in sorted(names):
        spellings.setdefault(key_of(name), []).append(name)
    for alike in spellings.values():
        if len(alike) > 1:
            yield f"{' and '.join(alike)} are taken for different parameters."
