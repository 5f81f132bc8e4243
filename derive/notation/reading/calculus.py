"""Find derivatives, integrals, sums and limits in a run of factors."""

import re
from dataclasses import replace

from derive.expression.tree import (
    ONE,
    Op,
    Term,
    name,
    names_in,
    negative,
    product,
    quotient,
    total,
    walk,
)
from derive.notation.reading.building import Building, Run
from derive.notation.reading.functions import derivative, order_of
from derive.notation.reading.places import COORDINATES, assignment, bar_scripts, unbraced, without_bar
from derive.notation.reading.source import Unreadable
from derive.notation.reading.syntax import Factor, RelationChain, Sum, fraction_of
from derive.notation.reading.tokens import is_in_words

NO_DIFFERENTIAL = "the integral has no differential"
ORDERS_DIFFER = "the derivative's order differs above and below"
STRAY_D = "this d belongs to no derivative or integral"


def _is_d(factor: Factor) -> bool:
    return factor.text == "d" and factor.kind in ("NAME", "DIFFERENTIAL")


def _variable(factor: Factor) -> Factor | None:
    """Return the name after a d, which may stand in braces, or None if the factor is no name."""
    if factor.text == "{}" and (inside := factor.parts[0].only_run()) and len(inside[1]) == 1:
        factor = replace(inside[1][0], scripts=factor.scripts or inside[1][0].scripts)
    return factor if factor.kind == "NAME" and not factor.joint else None


def _differential_at(run: Run, at: int) -> Factor | None:
    return _variable(run[at + 1]) if at + 1 < len(run) and _is_d(run[at]) else None


def _parts_of_derivative(fraction: Factor) -> tuple[str, Run, int, Run, int] | None:
    """Split a derivative into sign, numerator, index of its d, denominator and index of its first d."""
    if fraction.kind != "fraction":
        return None
    top, bottom = (part.only_run() for part in fraction.parts)
    if not top or not bottom or bottom[0] or any(factor.kind == "OPERATOR" for factor in bottom[1]):
        return None
    above = next((index for index, factor in enumerate(top[1]) if _is_d(factor)), None)
    below = next((index for index in range(len(bottom[1])) if _differential_at(bottom[1], index)), None)
    return None if above is None or below is None else (top[0], top[1], above, bottom[1], below)


def starts_with_calculus(run: Run) -> bool:
    return bool(_differential_at(run, 0) or _parts_of_derivative(run[0]))


def without_idle_braces(run: Run) -> Run:
    """Drop braces round an integrand with its differential, or round an operator such as {d \\over dz}."""
    opened: list[Factor] = []
    for factor in run:
        is_braced = factor.text == "{}" and len(factor.parts) == 1 and not factor.scripts
        inside = factor.parts[0].only_run() if is_braced else None
        if inside and not inside[0]:
            inner = inside[1]
            in_integral = any(each.kind == "OPERATOR" for each in opened) and any(map(_is_d, inner))
            if in_integral or (len(inner) == 1 and (_parts_of_derivative(inner[0]) or _is_d(inner[0]))):
                opened += [replace(inner[0], joint=factor.joint, negated=factor.negated), *inner[1:]]
                continue
        opened.append(factor)
    return opened


def with_whole_integrands(runs: Sum) -> Sum:
    """People leave the brackets off an integrand that is a sum: the differential shows where it ends."""
    for first, (signs, run) in enumerate(runs):
        signs_at = [
            at for at, factor in enumerate(run) if factor.text == "integral" and factor.kind == "OPERATOR"
        ]
        if not signs_at or signs_at[-1] + 1 == len(run) or _holds_d(run[signs_at[-1] + 1 :]):
            continue
        for last, (last_signs, closing) in enumerate(runs[first + 1 :], first + 1):
            if any(factor.kind == "OPERATOR" for factor in closing):
                break
            if end := next((at for at in range(1, len(closing)) if _differential_at(closing, at)), 0):
                start = signs_at[-1] + 1
                body = RelationChain(
                    ((("", run[start:]), *runs[first + 1 : last], (last_signs, closing[:end])),)
                )
                group = Factor("group", "()", run[start].start, closing[end - 1].end, (body,))
                joined = (signs, (*run[:start], group, *closing[end:]))
                return with_whole_integrands((*runs[:first], joined, *runs[last + 1 :]))
    return runs


def _holds_d(run: Run) -> bool:
    """Tell whether a d stands in the run itself, in a numerator or in braces."""
    for factor in run:
        inside = factor.parts[0].only_run() if factor.kind == "fraction" or factor.text == "{}" else None
        if _is_d(factor) or (inside and not _parts_of_derivative(factor) and _holds_d(inside[1])):
            return True
    return False


def _slope_by_expression(build: Building, fraction: Factor) -> Term | None:
    """Read a derivative by an expression, such as d ln k/d(1/T). It is never evaluated."""
    top, bottom = (part.only_run() for part in fraction.parts)
    if not top or not bottom or len(top[1]) < 2 or len(bottom[1]) < 2 or top[0] or bottom[0]:
        return None
    if not (_is_d(top[1][0]) and _is_d(bottom[1][0])) or bottom[1][0].scripts:
        return None
    return build.scripted(
        Term(Op.APPLY, (build.product(top[1][1:]), build.product(bottom[1][1:])), "slope"), fraction
    )


def with_slash_derivatives(run: Run) -> Run:
    """Rewrite dc/dz and d/dz as fractions."""
    for slash in range(1, len(run)):
        if run[slash].joint != "/" or not _differential_at(run, slash):
            continue
        start = slash - 1
        while start > 0 and not _is_d(run[start]) and not run[start].joint:
            start -= 1
        if not _is_d(run[start]):
            continue
        end = slash + 2
        while run[start].scripts and not run[end - 1].scripts and _differential_at(run, end):
            end += 2
        top = (replace(run[start], joint="", negated=False), *run[start + 1 : slash])
        bottom = (replace(run[slash], joint=""), *run[slash + 1 : end - 1], without_bar(run[end - 1]))
        fraction = fraction_of(
            RelationChain.of(*top), RelationChain.of(*bottom), run[start].start, run[end - 1].end
        )
        fraction = replace(fraction, joint=run[start].joint, negated=run[start].negated)
        return with_slash_derivatives(
            (*run[:start], replace(fraction, scripts=bar_scripts(run[end - 1])), *run[end:])
        )
    return run


def operand(build: Building, run: Run, at: int) -> tuple[Term, int] | None:
    factor = run[at]
    if factor.kind == "OPERATOR":
        return (_integral if factor.text.startswith("integral") else _sum_or_limit)(build, run, at)
    if material := _material_derivative(build, run, at):
        return material
    if _parts_of_derivative(factor):
        return _derivative(build, run, at)
    if factor.kind == "fraction" and (slope := _slope_by_expression(build, factor)):
        return slope, at + 1
    if factor.kind == "DIFFERENTIAL" and at + 1 < len(run) and (subscript := dict(factor.scripts).get("_")):
        body, end = build.operand(run, at + 1)  # as in \partial_t c
        variable_term = build.expression(subscript)
        raised = dict(factor.scripts).get("^")
        if variable_term.op == Op.NAME:
            order = order_of(build.expression(raised), factor.start) if raised else 1
            return derivative(body, [variable_term] * order), end
    variable = _differential_at(run, at)
    if variable and (factor.kind == "DIFFERENTIAL" or (variable.start == factor.end and not factor.scripts)):
        differential = build.declared.resolve("d" + variable.text, False)
        after = run[at + 2] if at + 2 < len(run) else None
        if after and after.text == "()" and after.start == variable.end and not variable.scripts:
            places = tuple(map(build.expression, after.parts))
            if all(each.text in COORDINATES for each in places):  # as in dh(r)
                return build.scripted(Term(Op.APPLY, places, differential), after), at + 3
        return build.scripted(name(differential), variable), at + 2
    is_before_bracket = _is_d(factor) and at + 1 < len(run) and run[at + 1].kind in ("group", "FUNCTION")
    opens_side = is_before_bracket and at == 0 and run[1].text == "()" and run[1].start == factor.end
    is_differential = factor.kind == "DIFFERENTIAL" or (opens_side and "d" not in build.declared.known())
    if is_differential and is_before_bracket and not factor.scripts:
        body, end = build.operand(run, at + 1)
        return Term(Op.APPLY, (body,), "differential"), end
    if factor.kind == "DIFFERENTIAL":
        raise Unreadable(STRAY_D, factor.start)
    return None


def _material_derivative(build: Building, run: Run, at: int) -> tuple[Term, int] | None:
    """Read the material derivative Dc/Dt. It is never evaluated."""
    top, bottom = (part.only_run() for part in run[at].parts) if run[at].kind == "fraction" else (None, None)
    if not top or not bottom or top[0] or [each.text for each in (top[1][0], *bottom[1])] != ["D", "D", "t"]:
        return None
    if top[1][1:]:
        return build.scripted(Term(Op.APPLY, (build.product(top[1][1:]),), "material"), run[at]), at + 1
    if at + 1 == len(run):
        return Term(Op.APPLY, (name("t"),), "operator"), at + 1
    body, end = build.operand(run, at + 1)
    return Term(Op.APPLY, (body,), "material"), end


def _order(build: Building, factor: Factor) -> int:
    carried = factor.scripts[0][1] if factor.scripts else None
    return order_of(build.expression(carried), factor.start) if carried else 1


def _derivative(build: Building, run: Run, at: int) -> tuple[Term, int]:
    fraction = run[at]
    parts = _parts_of_derivative(fraction)
    assert parts
    sign, top, above, bottom, below = parts
    variables = []
    for index in range(below, len(bottom), 2):
        if not (variable := _differential_at(bottom, index)):
            raise Unreadable("only differentials may follow a differential here", bottom[index].start)
        variables += [name(variable.text)] * _order(build, variable)
    if len(variables) != _order(build, top[above]) or any(_is_d(each) and each.scripts for each in bottom):
        by_a_power = not top[above].scripts and len(bottom) == 2 and variables[0].text not in COORDINATES
        if by_a_power and (slope := _slope_by_expression(build, fraction)):  # such as a variance
            return slope, at + 1
        raise Unreadable(ORDERS_DIFFER, fraction.start)
    end = at + 1
    if top[above + 1 :]:
        term = derivative(build.product(top[above + 1 :]), variables)
        term, end = _at_arguments(build, build.scripted(term, fraction), run, end)
    elif at + 1 == len(run) and not fraction.scripts:
        term = Term(Op.APPLY, tuple(variables), "operator")
    else:
        end = _reach_of_operator(build, run, at)
        term = derivative(build.product([*run[at + 1 : end - 1], without_bar(run[end - 1])]), variables)
    term = product(build.product(top[:above]), term) if above else term
    term = quotient(term, build.product(bottom[:below])) if below else term
    return negative(term) if sign.count("-") % 2 else term, end


def _at_arguments(build: Building, term: Term, run: Run, at: int) -> tuple[Term, int]:
    """dc/dz(0) is the derivative at a point."""
    if at == len(run) or run[at].text != "()" or run[at].joint or term.op != Op.DIFF:
        return term, at
    points = [build.expression(part) for part in run[at].parts]
    function = next(node for node in walk(term) if node.op != Op.DIFF)
    variables = function.args if function.op == Op.APPLY else term.args[1:]
    if len(points) != len(variables) or any(point.args for point in points):
        return term, at
    for variable, point in zip(variables, points, strict=True):
        term = term if point == variable else Term(Op.AT, (term, variable, point))
    return term, at + 1


def _reach_of_operator(build: Building, run: Run, at: int) -> int:
    if at + 1 == len(run) or run[at + 1].joint == "/":
        raise Unreadable("this operator has nothing to act on", run[at].start)
    end = next((index + 1 for index in range(at + 1, len(run)) if bar_scripts(run[index])), len(run))
    if run[at + 1].kind != "group" or end == at + 2 or run[at].kind == "OPERATOR":
        return end
    return (at + 2, end)[build.choose(build.text[run[at].start : run[end - 1].end], 2)]


def _ends(operator: Factor) -> tuple[RelationChain | None, RelationChain | None]:
    scripts = dict(operator.scripts)
    return scripts.get("_"), scripts.get("^")


def _integral(build: Building, run: Run, at: int) -> tuple[Term, int]:
    low, high = _ends(run[at])
    over_volume = any(_is_d(factor) and factor.scripts for factor in run[at:])  # as with d^3 x
    over_region = (low is None) != (high is None) or run[at].text == "integrals" or over_volume
    ends = [assignment(build, end)[1] for end in (low, high) if end]
    if over_region:
        end = max(
            (index + 2 for index in range(at + 1, len(run)) if _differential_at(run, index)), default=len(run)
        )
        return Term(Op.APPLY, (build.product(run[at + 1 : end]), *ends), "integral_over"), end
    inner = 0
    for index in range(at + 1, len(run)):
        factor = run[index]
        inner += factor.kind == "OPERATOR" and factor.text == "integral"
        top = factor.parts[0].only_run() if factor.kind == "fraction" else None
        body: list[Factor] = list(run[at + 1 : index])
        if variable := _differential_at(run, index):
            end = index + 2
            if not body and end < len(run) and inner == 0:  # the differential stands first
                one = (
                    []
                    if run[end].kind == "OPERATOR"
                    else [replace(factor, kind="NUMBER", text="1", scripts=())]
                )
                body, end = [*one, *run[end:]], len(run)
        elif (
            top
            and not _parts_of_derivative(factor)
            and (variable := _differential_at(top[1], len(top[1]) - 2))
        ):
            numerator = top[1][:-2] or (replace(variable, kind="NUMBER", text="1"),)
            end = index + 1
            body.append(replace(factor, parts=(RelationChain.of(*numerator, sign=top[0]), factor.parts[1])))
        else:
            continue
        if inner == 0:
            return Term(Op.INTEGRAL, (build.product(body) if body else ONE, name(variable.text), *ends)), end
        inner -= 1
    if any(map(_is_d, run[at + 1 :])):  # as in the integral of d(ln c)
        return Term(Op.APPLY, (build.product(run[at + 1 :]), *ends), "integral_over"), len(run)
    if (
        ends
        and run[at + 1 :]
        and not _hides_d(run[at + 1 :])
        and not re.search(r"d\s*\\?[A-Za-z]+\W*$|\\delta\s*[QWqw]", build.text)
    ):
        raise Unreadable(NO_DIFFERENTIAL, run[at].start)
    raise Unreadable("it is not clear what the integral is taken over", run[at].start)


def _hides_d(run: Run) -> bool:
    """Tell whether a d that belongs to no derivative stands in the run, at any depth."""
    for factor in run:
        inner = (each for part in factor.parts for side in part.sides for _, each in side)
        if _is_d(factor) or (not _parts_of_derivative(factor) and any(map(_hides_d, inner))):
            return True
    return False


def _sum_or_limit(build: Building, run: Run, at: int) -> tuple[Term, int]:
    operator, end = run[at], _reach_of_operator(build, run, at)
    low, high = _ends(operator)
    body = build.product(run[at + 1 : end])
    first, *provisos = unbraced(low) if low else (None,)
    variable, start = assignment(build, first) if first else (None, ONE)
    kind = operator.text.rstrip("+-")
    if variable and (high or kind == "limit") and kind != "product" and not is_in_words(start.text):
        ends = (start, build.expression(high)) if high else (start,)
        whole = Term(Op(kind), (body, variable, *ends), operator.text.removeprefix(kind))
        left_out = [
            build.sum(each.sides[1]) for each in provisos if [sign.text for sign in each.relations] == ["!="]
        ]
        if len(left_out) == len(provisos) and not names_in(start, *left_out):
            return total(whole, *(negative(Term(Op.AT, (body, variable, each))) for each in left_out)), end
    scripts = (build.expression(script) for script in (low, high) if script)
    return Term(Op.APPLY, (body, *scripts), f"{kind}_of"), end


def primed(function: str, order: int, variables: list[Term], arguments: list[Term]) -> Term:
    """The derivative of an unknown function by its first variable, at `arguments`."""
    if not order:
        return Term(Op.APPLY, tuple(arguments), function)
    term = derivative(Term(Op.APPLY, (variables[0], *arguments[1:]), function), [variables[0]] * order)
    return term if arguments[0] == variables[0] else Term(Op.AT, (term, variables[0], arguments[0]))
