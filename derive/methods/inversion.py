"""Back from a transform: by a table of pairs, as a series, or as a contour integral."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import sympy as sp

from derive.algebra.decaying import decaying_form, with_plain_roots
from derive.algebra.expressions import equal, value_at
from derive.algebra.laplace import by_delay, delayed, inverse_transform, inverts_numerically, pair_used
from derive.algebra.pieces import case_by_case, cases_of
from derive.expression.symbolic import InverseTransform, NthRoot
from derive.methods.asymptotes import reach, short_time_form
from derive.methods.layers import Layers
from derive.methods.method import Found, Method, attempt, usable
from derive.methods.scaling import Scaling
from derive.methods.series import Expansion, Series
from derive.model import Step, StepCheck
from derive.steps import REAL
from derive.support.errors import NoClosedForm

TRANSFORM = "The Laplace transform"
_INVERTS = "agrees with numerical inversion"


class Inversion:
    def __init__(self, method: Method, scaling: Scaling, p: sp.Symbol) -> None:
        self.method, self.d, self.scaling = method, method.d, scaling
        self.p, self.tau = p, scaling.time
        self.layers = attempt(self.d, lambda: Layers(scaling.stated))
        self.abscissa = self.layers.abscissa if self.layers else sp.S.Zero
        self.series: Series | None = None
        self.profiles: list[Step] = []
        self._cited: dict[sp.Eq, Step] = {}

    def inverted(self, image: Step, subject: sp.Expr, defined: Step | None = None) -> Found:
        """Invert the transform in `image`. `defined` is a result's definition, and None for a profile."""
        duration = self.scaling.duration
        transform = self.p, self.method.written_out(duration * image.rhs.subs(self.p, self.p * duration))
        if step := attempt(self.d, lambda: self._by_table(image, subject)):
            return Found(step, step.rhs, transform=transform)
        computed = self.layers and attempt(self.d, lambda: self._as_contours(image.rhs, self.abscissa))
        if not (self.layers and computed):
            return Found(image, transform=transform)
        if self.layers.is_finite and (
            found := attempt(self.d, lambda: self._as_series(image, subject, computed, defined))
        ):
            return replace(found, transform=transform)
        contours = partial(
            self._each_inverse, invert=lambda part: InverseTransform(part, self.p, self.tau, self.abscissa)
        )
        step = self.d.compute(contours, "Its inverse is a contour integral.", [image], subject=subject)
        return Found(step, step.rhs, computed, transform)

    def _each_inverse(self, transform: sp.Expr, invert: Callable[[sp.Expr], sp.Expr]) -> sp.Expr:
        def of_case(part: sp.Expr) -> sp.Expr:
            parts = by_delay(part, self.p).items()
            return sp.Add(*(delayed(invert(each), self.tau, delay) for delay, each in parts if each != 0))

        return case_by_case(transform, of_case)

    def _by_table(self, image: Step, subject: sp.Expr) -> Step:
        d, p, t = self.d, self.p, self.tau

        @cache
        def invert(part: sp.Expr) -> sp.Expr:
            original = inverse_transform(part, p, t)
            if not inverts_numerically(part, original, p, t, d.quantities):
                raise NoClosedForm("the inverse disagrees with numerical inversion")
            return original

        def is_made_of_confirmed_parts(line: sp.Eq) -> StepCheck:
            return d.require_agreement(line.rhs == self._each_inverse(image.rhs, invert), _INVERTS)

        equation = equal(subject, self._each_inverse(image.rhs, invert))
        is_alone = subject in self.scaling.stated.problem.fields and len(self.method.problem.fields) == 1
        balances = [step for step in self.scaling.stated.balances if is_alone and step.equation.has(subject)]
        sources = [*self._pairs(equation.rhs), image]
        return usable(
            d.conclude(equation, "Invert it.", sources, is_made_of_confirmed_parts, d.solves(balances))
        )

    def _pairs(self, original: sp.Expr) -> list[Step]:
        """The step that cites the transform pair behind an inverse. Each pair is written only once."""
        pair = pair_used(original, self.p, self.tau)
        if pair is None:
            return []
        known = self._cited.get(pair)
        if known is None or self.d.steps[known.number - 1 : known.number] != [known]:
            depth, *heights = sorted(pair.atoms(sp.Symbol) - {self.p, self.tau}, key=str)
            meaning = "a constant of the table"
            own = {depth: self.method.symbol(("a", "b", "y"), meaning, sp.sqrt(self.tau))}
            for height in heights[:1]:
                own[height] = self.method.symbol(("h", "g", "w"), meaning, 1 / sp.sqrt(self.tau), REAL)

            def inverts(line: sp.Eq) -> StepCheck:
                agrees = inverts_numerically(line.lhs.body, line.rhs, self.p, self.tau, self.d.quantities)
                return self.d.require_agreement(agrees, _INVERTS)

            text = (
                "Partial fractions lead to this pair and its derivatives."
                f" A shift in {{{self.p}}} brings an exponential."
            )
            known = self._cited[pair] = self.d.conclude(pair.xreplace(own), text, [], inverts)
        return [known]

    def _as_contours(self, transform: sp.Expr, abscissa: sp.Expr) -> sp.Expr:
        def contour(part: sp.Expr) -> sp.Expr:
            body = decaying_form(part, self.p, self.d.quantities)
            self.d.require_zero(body - part, "it is the same transform")
            return InverseTransform(body, self.p, self.tau, abscissa)

        assert self.layers
        x, first = self.scaling.x, self.layers.layers[0]
        whole = self._each_inverse(transform, contour)
        if x in transform.free_symbols and first.low == 0 and first.shape == 2:
            centre = value_at(cases_of(transform)[0], {x: sp.S.Zero})
            if not centre.has(sp.oo, -sp.oo, sp.zoo, sp.nan):
                return sp.Piecewise((self._each_inverse(centre, contour), x <= 0), (whole, True))
        return whole

    def _as_series(self, image: Step, subject: sp.Expr, computed: sp.Expr, defined: Step | None) -> Found:
        assert self.layers
        d, transform = self.d, with_plain_roots(image.rhs, self.p)
        if any(by_delay(case, self.p).keys() != {0} for case in cases_of(transform)):
            raise NoClosedForm("its forcing is switched on later")
        if self.series is None and defined:
            raise NoClosedForm("the profile has no series")
        series = self.series or Series(self.method, self.scaling.stated, self.layers, transform, self.p)
        found = series.expansion(transform)
        confirmed = cache(partial(series.confirmed, computed=computed))
        confirmed(series.printed(found))  # before any line rests on it
        text, sources = "Add up the residues.", [image, *series.lines]
        if self.series is None and self.layers.is_separable:
            d.section("Separation of variables")
            found, sources = series.separate(subject, found)
            text = "Put the series together."
        elif self.series is None:
            d.section("The series")
            pole = f"The other poles are at {{{self.p}}} = −{{{series.beta}}}²"
            pole += " less the damping" * (series.damping != 0)
            series.state_modes([image], f"{pole}, for the positive roots of this equation.")
            sources += series.lines
        elif defined and self.layers.is_separable:
            text, sources = "Put in the series, and take it term by term.", [defined, *self.profiles]
        printed = series.printed(found)
        step = d.conclude(equal(subject, printed), text, sources, lambda line: confirmed(line.rhs))
        if self.layers.is_separable:
            d.last_sections = [TRANSFORM]
        self.series = series
        if found.term == 0:
            return Found(step, printed, leading=printed)
        attempt(d, lambda: self._one_term(step, found, computed))
        if self.layers.is_separable or self.layers.has_bath and len(self.layers.layers) == 1:
            section = d.current_section
            d.section(TRANSFORM if d.last_sections else section)
            attempt(d, lambda: self._short_times(image, subject, computed))
            d.section(section)
        leading = found.lasting
        if found.lasting == 0 and series.first is not None:
            # The contour then passes just right of the first mode, which keeps the digits of a small value.
            computed = self._as_contours(image.rhs, -series.damping - series.first**2)
            leading = series.first_term(found)
        return Found(step, series.closed(printed), computed, leading=leading or None)

    def _one_term(self, step: Step, found: Expansion, computed: sp.Expr) -> None:
        series, space = self.series, self.scaling.stated.space
        assert series
        kept = found.lasting + series.first_term(found)
        mode = {series.beta: self._first_root() if series.first is None else series.first, series.n: sp.S.One}
        first = NthRoot(series.waves, series.beta, 1)
        numbered = kept.xreplace({series.first: first}) if series.first and series.first.is_Symbol else kept
        words = reach(numbered, computed, found.lasting, self.tau, space, self.d.quantities)
        self.d.compute(
            lambda side: side.replace(sp.Sum, lambda term, _: term.xreplace(mode)),
            f"Later on, the first mode is enough. {words}",
            [step],
            approximately=True,
        )

    def _first_root(self) -> sp.Symbol:
        assert self.series
        name = self.series.beta.name.replace(f"_{self.series.n}", "_1")
        if name in self.d.quantities and self.d.quantities[name].meaning == "first eigenvalue":
            return self.d.declared(name)[0]
        return self.method.symbol((name,), "first eigenvalue", self.series.beta)

    def _short_times(self, image: Step, subject: sp.Expr, computed: sp.Expr) -> None:
        space = self.scaling.stated.space
        form = short_time_form(image.rhs, self.p, self.tau, self.d.quantities)
        measured = cache(lambda form: reach(form, computed, None, self.tau, space, self.d.quantities))
        words = measured(form)
        text = f"Short times go with a large {{{self.p}}}, where the far side is not felt. {words}"
        self.d.conclude(
            equal(subject, form),
            text,
            [image],
            lambda line: self.d.require_agreement(
                measured(line.rhs) == words, "is close in the stated range"
            ),
            approximately=True,
        )
