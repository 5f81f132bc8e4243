"""Seeded problems, well and ill posed, against solutions that share no code with Thiele.

    python tests/benchmarks/hunting.py [COUNT [FIRST_SEED]]

A refusal is never a fault. A wrong digit is one, as are a value for a problem without a unique solution, a
missing state where the search is called exhaustive, and an error that Thiele did not raise on purpose.
"""

import random
import sys
from collections import Counter
from dataclasses import dataclass, field

import numpy as np
from scipy import integrate, linalg, optimize

import thiele
from derive.support.budget import OutOfTime, within

DIGITS, SECONDS = 5, 25
NONE = ()
"""The true values of a question that has no unique answer."""


class Unsure(Exception):
    """The reference solution cannot vouch for its own answer."""


@dataclass
class Body:
    """dc/dt = D (c'' + shape c'/x) - u c' - k c + s on (low, L), with a condition at each end."""

    shape: int
    low: float
    ends: tuple[str, str]
    terms: str
    numbers: dict = field(default_factory=dict)

    def operator(self, c):
        slope, bend = c.replace("c", "c'"), c.replace("c", "c''")
        text = f"D*({bend} + {self.shape}*{slope}/x)" if self.shape else f"D*{bend}"
        parts = {"u": f" - u*{slope}", "k": f" - k*{c}", "s": " + s"}
        return text + "".join(parts[each] for each in self.terms)

    def conditions(self, time=""):
        for kind, place, side, sign in zip(self.ends, (self.low, "L"), "ab", "-+", strict=True):
            value, outward = f"c({place}{time})", f"{sign.strip('+')}D*c'({place}{time})"
            yield {
                "held": f"{value} = c{side}",
                "sealed": f"c'({place}{time}) = 0",
                "fed": f"{outward} = q{side}",
                "film": f"{outward} = h{side}*(c{side} - {value})",
            }[kind]

    def names(self):
        own = {"held": "c", "sealed": "", "fed": "q", "film": "ch"}
        at_ends = [letter + side for kind, side in zip(self.ends, "ab", strict=True) for letter in own[kind]]
        return ["D", "L", *self.terms, *at_ends]

    def discretised(self, count):
        """The Chebyshev nodes, and the matrix and right side of the balance and the conditions there."""
        p = {"u": 0, "k": 0, "s": 0} | self.numbers
        unit = (1 - np.cos(np.pi * np.arange(count + 1) / count)) / 2
        x = self.low + (p["L"] - self.low) * unit
        weights = (-1.0) ** np.arange(count + 1) * np.r_[2, np.ones(count - 1), 2]
        d = np.outer(weights, 1 / weights) / (x[:, None] - x + np.eye(count + 1))
        d -= np.diag(d.sum(axis=1))
        one, radii = np.eye(count + 1), np.where(x == 0, 1, x)[:, None]
        matrix = p["D"] * (d @ d + self.shape * d / radii) - p["u"] * d - p["k"] * one
        right = np.full(count + 1, -float(p["s"]))
        for kind, row, side, sign in zip(self.ends, (0, -1), "ab", (-1, 1), strict=True):
            h, level, outward = p.get(f"h{side}", 0), p.get(f"c{side}", 0), sign * p["D"] * d[row]
            matrix[row] = one[row] if kind == "held" else outward + h * one[row]
            right[row] = level if kind == "held" else h * level + p.get(f"q{side}", 0)
        return x, matrix, right

    def is_closed(self):
        """Nothing fixes the level: no reaction, no held end and no open film."""
        films = (self.numbers.get(each) for each in ("k", "ha", "hb"))
        return "held" not in self.ends and not any(films)


def measured(result, x, c, body, point):
    curve = np.polynomial.Chebyshev.fit(x, c, len(x) - 1)
    if result == "total":
        return curve.integ()(x[-1]) - curve.integ()(x[0])
    if result == "flux":
        return body.numbers["D"] * curve.deriv()(x[-1])
    return curve(point["x"] if result == "profile" else x[0])


def agreed(compute):
    """The value on which two resolutions agree."""
    coarse, fine = compute(28), compute(40)
    if not abs(coarse - fine) <= 1e-8 * abs(fine) + 1e-9:
        raise Unsure
    return (fine,)


def random_body(chance):
    shape = chance.choice([0, 0, 1, 2])
    low = chance.choice([0, 0, 0.5]) if shape else 0
    kinds = ["held", "sealed", "fed", "film"]
    ends = ("sealed" if shape and not low else chance.choice(kinds), chance.choice(kinds))
    terms = "".join(each for each in ("ks" if shape else "uks") if chance.random() < 0.5)
    return Body(shape, low, ends, terms)


def closed_among(chance, names):
    """Up to three parameters whose range includes 0. With more, finding the limits there takes minutes."""
    free = [name for name in names if name not in ("D", "L")]
    return chance.sample(free, min(len(free), chance.choice([1, 2, 2, 3])))


def random_points(chance, names, closed, count=4):
    """A parameter with a closed range sits on its end, 0, one time in three."""
    for _ in range(count):
        point = {name: chance.choice([round(10 ** chance.uniform(-1, 0.7), 2), 1]) for name in names}
        point |= {name: 0 for name in closed if chance.random() < 1 / 3}
        yield point | {name: round(chance.uniform(0.7, 2), 2) for name in ("D", "L") if name in names}


def keys_of(unknown, equation, domain, conditions, results, closed):
    ranges = dict.fromkeys(closed, "nonnegative")
    stated = {"unknown": unknown, "equation": equation, "domain": {"x": domain}, "conditions": conditions}
    return stated | {"results": results, "ranges": ranges}


def steady_linear(chance):
    body = random_body(chance)
    results = {"flux": "D*c'(L)", "total": f"integral(c(x), x, {body.low}, L)"}
    equation, conditions = f"{body.operator('c(x)')} = 0", list(body.conditions())
    closed = closed_among(chance, body.names())
    yield keys_of("c(x)", equation, [body.low, "L"], conditions, results, closed)
    for numbers in random_points(chance, body.names(), closed):
        body.numbers = numbers
        result = chance.choice(["profile", "flux", "total"])
        point = dict(body.numbers)
        if result == "profile":
            point["x"] = chance.choice([body.low, point["L"], 0.6, 0.6, point["L"] + 0.1])

        def solved(count, result=result, point=point):
            x, matrix, right = body.discretised(count)
            return measured(result, x, linalg.solve(matrix, right), body, point)

        if point.get("x", 0) > point["L"]:
            yield result, point, lambda: NONE
        elif not body.is_closed():
            yield result, point, lambda: agreed(solved)
        elif result != "flux":  # a flux may be fixed though the level is not
            yield result, point, lambda: NONE


def transient_linear(chance):
    body = random_body(chance)
    names = [*body.names(), "c0"]
    results = {
        "flux": "D*c'(L, t)",
        "total": f"integral(c(x, t), x, {body.low}, L)",
        "last": "limit(total, t, oo)",
    }
    conditions = ["c(x, 0) = c0", *body.conditions(", t")]
    closed = closed_among(chance, names)
    yield keys_of(
        "c(x, t)", f"dc/dt = {body.operator('c(x, t)')}", [body.low, "L"], conditions, results, closed
    )
    for body.numbers in random_points(chance, names, closed):
        result = chance.choice(["profile", "flux", "total", "last", "last"])
        point = body.numbers | ({} if result == "last" else {"t": chance.choice([0.05, 0.4, 3])})
        point |= {"x": 0.6} if result == "profile" else {}

        def marched(count, t=None, result=result, point=point):
            x, matrix, right = body.discretised(count)
            ends, inner = [0, count], list(range(1, count))
            # The values at the ends are an affine function of the inner ones, which then obey c' = A c + b.
            lift = np.zeros((count + 1, count))
            lift[inner, : count - 1] = np.eye(count - 1)
            lift[ends] = linalg.solve(
                matrix[np.ix_(ends, ends)], np.c_[-matrix[np.ix_(ends, inner)], right[ends]]
            )
            growth = np.vstack([matrix[inner] @ lift, np.zeros(count)])
            growth[:-1, -1] -= right[inner]
            c = lift @ linalg.expm(growth * (t or point["t"])) @ np.r_[np.full(count - 1, point["c0"]), 1]
            return measured("total" if result == "last" else result, x, c, body, point)

        def limit(marched=marched):
            late, later = marched(24, 1000), marched(24, 2000)
            if body.is_closed() and abs(later - late) > 1e-2:
                return NONE
            if abs(later - late) > 1e-6 * abs(later) + 1e-9:
                raise Unsure
            return (later,)

        yield (
            result,
            point,
            limit if result == "last" else lambda: agreed(marched),
        )


RATES = {
    "k*c^2": lambda c, p: p["k"] * c**2,
    "k*c/(1 + b*c)": lambda c, p: p["k"] * c / (1 + p["b"] * c),
    "40*k*c/(1 + 8*b*c)^2": lambda c, p: 40 * p["k"] * c / (1 + 8 * p["b"] * c) ** 2,
    "k/8*c*exp(5*b*(1 - c))": lambda c, p: p["k"] / 8 * c * np.exp(5 * p["b"] * (1 - c)),
}


def steady_nonlinear(chance):
    """Every state is found by shooting from the centre, over a fine scan of the concentration there."""
    rate, shape, has_film = chance.choice(list(RATES)), chance.choice([0, 1, 2]), chance.random() < 0.5
    names = ["k", *"b" * ("b" in rate), *"h" * has_film]
    conditions = ["c'(0) = 0", "c'(1) = h*(1 - c(1))" if has_film else "c(1) = 1"]
    equation = f"c''(x) + {shape}*c'(x)/x = {rate}"
    yield keys_of("c(x)", equation, [0, 1], conditions, {"centre": "c(0)"}, names)
    for point in random_points(chance, names, names, 3):

        def miss(log_centre, point=point):
            def slopes(x, y):
                return [
                    y[1],
                    RATES[rate](min(np.exp(y[0]), 2), point) / min(np.exp(y[0]), 2)
                    - y[1] ** 2
                    - shape * y[1] / x,
                ]

            log_c, growth = integrate.solve_ivp(
                slopes, (1e-7, 1), [log_centre, 0], "LSODA", rtol=1e-10, atol=1e-12
            ).y[:, -1]
            c = np.exp(min(log_c, 50))
            return c * growth - point["h"] * (1 - c) if has_film else c - 1

        def states(miss=miss, point=point):
            if point.get("h") == 0:
                return (0.0,) if point["k"] else NONE
            if not point["k"]:
                return (1.0,)
            scan = -np.geomspace(1e-4, 200, 120)
            misses = [miss(each) for each in scan]
            crossings = np.flatnonzero(np.diff(np.sign(misses)))
            if misses[-1] > 0 or misses[0] < 0:
                raise Unsure
            return tuple(np.exp(optimize.brentq(miss, scan[n], scan[n + 1], xtol=1e-12)) for n in crossings)

        yield "centre", point, states


def endless(chance):
    """The far condition can be met only where the rate vanishes."""
    order = chance.choice([1, 2, 3])
    conditions = ["c(0) = ca", "c(oo) = cb"]
    yield keys_of(
        "c(x)", f"D*c''(x) = k*c^{order}", [0, "oo"], conditions, {"flux": "-D*c'(0)"}, ["k", "ca", "cb"]
    )
    for p in random_points(chance, ["D", "k", "ca", "cb"], ["k", "ca", "cb"]):
        p["cb"] = chance.choice([0, p["cb"]])
        if p["k"]:
            flux = (2 * p["D"] * p["k"] * p["ca"] ** (order + 1) / (order + 1)) ** 0.5
            yield "flux", p, lambda p=p, flux=flux: NONE if p["cb"] else (flux,)
        else:
            yield "flux", p, lambda p=p: (0.0,) if p["ca"] == p["cb"] else NONE


KINETICS = {
    "-k*c^2": (lambda c, k: -k * c**2, lambda c0: 0),
    "-k*c/(1 + c)": (lambda c, k: -k * c / (1 + c), lambda c0: 0),
    "k*c*(2 - c)": (lambda c, k: k * c * (2 - c), lambda c0: 2 * (c0 > 0)),
    "k*c*(c - 1)*(3 - c)": (
        lambda c, k: k * c * (c - 1) * (3 - c),
        lambda c0: 1 if c0 == 1 else 3 * (c0 > 1),
    ),
}


def sealed_nonlinear(chance):
    """A uniform start stays uniform, and so follows an ordinary equation."""
    text = chance.choice(list(KINETICS))
    rate, fate = KINETICS[text]
    conditions = ["c(x, 0) = c0", "c'(0, t) = 0", "c'(L, t) = 0"]
    results = {"centre": "c(0, t)", "last": "limit(centre, t, oo)"}
    yield keys_of("c(x, t)", f"dc/dt = D*c''(x, t) + ({text})", [0, "L"], conditions, results, ["k", "c0"])
    for p in random_points(chance, ["D", "L", "k", "c0"], ["k", "c0"], 2):
        p["k"] *= chance.choice([1, 1e-7])
        p["c0"] = chance.choice([p["c0"], p["c0"], 1e-12])

        def centre(p=p):
            path = integrate.solve_ivp(
                lambda _, c: rate(c, p["k"]), (0, 2), [p["c0"]], rtol=1e-11, atol=1e-40
            )
            return (path.y[0, -1],)

        yield "centre", p | {"t": 2}, centre
        yield "last", p, lambda p=p: (fate(p["c0"]) if p["k"] else p["c0"],)


def ill_posed(chance):
    """A sound transient is spoilt: a condition is moved, dropped or added, or time runs backwards."""
    reaction = chance.choice(["", " - k*c", " - k*c^2"])
    near, far = (
        chance.choice(["c(0, t) = 1", "c'(0, t) = 0"]),
        chance.choice(["c(1, t) = 2", "c'(1, t) = 2 - c(1, t)"]),
    )
    sign, conditions = chance.choice(
        [
            ("", [far, "c'(1, t) = 0"]),
            ("", ["c(0, t) = 1", "c'(0, t) = 0"]),
            ("", [near]),
            ("", [near, far, "c(1/2, t) = 7"]),
            ("", [near, far.replace("(1,", "(2,")]),
            ("", [near, far, "c(x, 1) = 7"]),
            ("", [near, "c(1/2, t) = 2"]),
            ("-", [near, far]),
        ]
    )
    equation, names = f"dc/dt = {sign}c''(x, t){reaction}", ["k"] * bool(reaction)
    yield keys_of("c(x, t)", equation, [0, 1], ["c(x, 0) = 0", *conditions], {"seen": "c(3/4, t)"}, names)
    yield "seen", {"t": 0.2} | dict.fromkeys(names, 1), lambda: NONE


FAMILIES = [
    *[steady_linear] * 3,
    *[transient_linear] * 3,
    *[steady_nonlinear] * 2,
    endless,
    sealed_nonlinear,
    *[ill_posed] * 2,
]


def judged(found, true):
    if not true:
        return "a value where there is no unique one"
    given = [float(each) for each in found.values]
    if not all(
        any(
            abs(x - y) <= 1.5 * 10.0 ** (1 - DIGITS) * abs(y) + 1e-8 * (abs(y) < 1e-8 and not x) for y in true
        )
        for x in given
    ):
        return "wrong"
    if len(given) < len(true) and getattr(found, "exhaustive", False):
        return "a state is missing"
    return "right"


def hunt(seed):
    """Yield the outcome of each question on one problem, with what would reproduce it."""
    chance = random.Random(seed)
    questions = FAMILIES[seed % len(FAMILIES)](chance)
    keys = next(questions)
    for result, point, reference in questions:
        try:
            true = reference()
        except Unsure:
            yield "no reference", ""
            continue
        story = f"{keys}\n    {result} at {point}: true {true or 'none'}"
        try:
            wanted = thiele.problem(**keys)[result]
            # A problem's parameter that a result does not depend on may be given, but a variable may not.
            inputs = {
                name: x
                for name, x in point.items()
                if name not in "xt" or name in map(str, wanted.parameters)
            }
            if "x" not in inputs and point.get("x", 0) > point.get("L", 1):
                yield "no reference", ""  # a uniform profile takes no position, so none is outside
                continue
            found = within(
                SECONDS, lambda wanted=wanted, inputs=inputs: thiele.value(wanted, inputs, digits=DIGITS)
            )
        except OutOfTime:
            yield "too slow", story
            return
        except thiele.ThieleError as error:
            yield "refused" if true else "rightly refused", f"{story}\n    {error}"
        except Exception as error:
            yield "a crash", f"{story}\n    {error!r}"
        else:
            yield judged(found, true), f"{story}\n    given {found} ({found.evidence})"


def main(count=120, first=0):
    tally = Counter()
    for seed in range(first, first + count):
        for outcome, story in hunt(seed):
            tally[outcome] += 1
            if outcome not in ("right", "rightly refused", "no reference"):
                print(f"{outcome}, seed {seed}: {story}", flush=True)
    print(f"{count} problems, {tally.total()} questions: {dict(tally)}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
