"""The table of functions. An entry says how one is spelled, typeset, evaluated three ways and exported.

Nothing heavy is imported here: each routine is handed the library that it works in.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any

from derive.expression import routines
from derive.expression.tree import (
    ONE,
    PI,
    TWO,
    Term,
    call,
    difference,
    negative,
    number,
    power,
    product,
    quotient,
    total,
)

Routine = Callable[..., Any]


@dataclass(frozen=True)
class Function:
    name: str
    counts: Sequence[int] = (1,)
    """How many arguments it may take."""
    spellings: Sequence[str] = ()
    """The words that are read as this function, in lower case."""
    sympy: str | None = None
    """SymPy's name for it. Without one, it needs a `definition` or a `derivative`."""
    definition: Callable[..., Term] | None = None
    """Its formula in other functions of the table, which serves wherever a routine is missing."""
    derivative: Callable[..., Term] | None = None
    """Its derivative by the last argument."""
    latex: str | None = None
    """Its head, if that is not its name in upright letters."""
    letter: str | None = None
    """A name that stands for it before a bracket, though it may as well be a symbol."""
    indexed: bool = False
    """The first argument is an order, and is written as a subscript of the letter."""
    arb: Routine | None = None
    """Its routine for Arb's balls."""
    mpmath: Routine | None = None
    """Its routine for mpmath, which takes a context and then the arguments."""
    quick: str | None = None
    """Arb's method, for a function of an order that mpmath takes seconds over."""
    numpy: Routine | None = None
    """Its routine for arrays, which takes numpy, scipy.special and then the arguments."""
    error: float | None = None
    """How far off `numpy` may be, in roundings. Without it no float64 code is generated."""
    exports: Mapping[str, str] = field(default_factory=dict)
    """The call in each language that has it, as a format of the arguments."""


def _method(name: str) -> Routine:
    return lambda x: getattr(x, name)()


def _of_context(name: str) -> Routine:
    return lambda mp, *arguments: getattr(mp, name)(*arguments)


def _of_numpy(name: str) -> Routine:
    return lambda np, special, *arguments: getattr(np, name)(*arguments)


def _of_scipy(name: str) -> Routine:
    return lambda np, special, *arguments: getattr(special, name)(*arguments)


def _everywhere(python: str, call: str, **others: str) -> dict[str, str]:
    return {"python": python, **dict.fromkeys(("c", "fortran", "matlab"), call), **others}


def _usual(name: str, **differences: Any) -> Function:
    """Make the entry for a function that has the same name in SymPy, Arb and mpmath."""
    same = Function(name, spellings=(name,), sympy=name, arb=_method(name), mpmath=_of_context(name))
    return replace(same, **differences)


def _elementary(name: str, in_numpy: str | None = None, **differences: Any) -> Function:
    """Make the entry for a function that every export language has."""
    in_numpy = in_numpy or name
    exports = _everywhere(f"np.{in_numpy}({{}})", f"{differences.get('sympy') or name}({{}})")
    return _usual(name, **{"numpy": _of_numpy(in_numpy), "error": 2, "exports": exports} | differences)


def _reciprocal(name: str, of: str, **differences: Any) -> Function:
    return _usual(name, numpy=lambda np, special, x: 1 / getattr(np, of)(x), **differences)


def _inverse(of: str) -> Function:
    name = "a" + of
    head = f"ar{of}" if of.endswith("h") else f"arc{of}"
    written = {"spellings": (name, f"ar{of}", f"arc{of}"), "latex": rf"\operatorname{{{head}}}"}
    if of in _RECIPROCAL_OF:
        other = _RECIPROCAL_OF[of]
        return _usual(
            name,
            **written,
            arb=lambda x: getattr(1 / x, "a" + other)(),
            numpy=lambda np, special, x: getattr(np, "arc" + other)(1 / x),
        )
    if not of.endswith("h"):
        written["latex"] = "\\" + head
    if of == "tan":
        return _elementary(name, "arctan", **written)
    return _usual(name, **written, numpy=_of_numpy("arc" + of))


def _bessel(letter: str, *spellings: str, **differences: Any) -> Function:
    kind = letter.lower()
    name = f"bessel{kind}"
    routines = {
        "arb": lambda order, x: getattr(x, f"bessel_{kind}")(order),
        "quick": f"bessel_{kind}",
        "numpy": _of_scipy(f"{kind}v"),
    }
    return _usual(
        name, counts=(2,), spellings=(name, *spellings), letter=letter, indexed=True, **routines | differences
    )


def _airy(name: str, letter: str, column: int) -> Function:
    """Arb, SciPy and MATLAB all number them Ai, Ai', Bi, Bi'."""
    kind, primes = letter.rstrip("'"), letter.count("'")
    return _usual(
        name,
        latex=rf"\operatorname{{{kind}}}" + "'" * primes,
        letter=letter,
        arb=lambda x: x.airy()[column],
        mpmath=lambda mp, x: getattr(mp, f"airy{kind.lower()}")(x, derivative=primes),
        numpy=lambda np, special, x: special.airy(x)[column],
        error=1e4,
        exports={"python": f"special.airy({{}})[{column}]", "matlab": f"real(airy({column}, {{}}))"},
    )


def _extreme(name: str, choose: Routine, in_numpy: str) -> Function:
    return Function(
        name,
        range(2, 100),
        (name,),
        name.capitalize(),
        latex="\\" + name,
        arb=lambda *balls: reduce(lambda a, b: getattr(a, name)(b), balls),
        mpmath=lambda mp, *numbers: choose(numbers),
        numpy=lambda np, special, *arrays: reduce(getattr(np, in_numpy), arrays),
        exports=_everywhere(f"np.{in_numpy}({{all}})", f"{name}({{all}})", c=f"f{name}({{all}})"),
    )


def _gaussian(x: Term) -> Term:
    return call("exp", negative(power(x, TWO)))


TRIGONOMETRIC = ("sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "sech", "csch")
_RECIPROCAL_OF = {"cot": "tan", "sec": "cos", "csc": "sin", "coth": "tanh", "sech": "cosh", "csch": "sinh"}

_ELEMENTARY = (
    *(_elementary(name, latex="\\" + name) for name in ("exp", "sin", "cos", "tan", "sinh", "cosh")),
    _elementary("tanh", spellings=("tanh", "tgh"), latex=r"\tanh"),
    _elementary("ln", "log", sympy="log", latex=r"\ln", arb=_method("log")),
    _elementary("sqrt", error=1),
    _elementary("expm1", sympy=None, definition=lambda x: difference(call("exp", x), ONE)),
    _elementary("log1p", sympy=None, definition=lambda x: call("ln", total(ONE, x))),
    _reciprocal("cot", "tan", latex=r"\cot"),
    _reciprocal("sec", "cos"),
    _reciprocal("csc", "sin"),
    _reciprocal("coth", "tanh", spellings=("coth", "ctgh", "cotanh"), latex=r"\coth", error=2),
    _reciprocal("sech", "cosh"),
    _reciprocal("csch", "sinh", spellings=("csch", "cosech")),
    *map(_inverse, TRIGONOMETRIC),
    Function(
        "log10",
        spellings=("log10", "lg"),
        definition=lambda x: quotient(call("ln", x), call("ln", number(10))),
        mpmath=_of_context("log10"),
    ),
    _usual("sinc", spellings=(), numpy=lambda np, special, x: np.sinc(x / np.pi)),
)

_PIECEWISE = (
    _usual(
        "abs",
        sympy="Abs",
        arb=abs,
        mpmath=lambda mp, x: abs(x),
        numpy=_of_numpy("abs"),
        error=0,
        exports=_everywhere("np.abs({})", "abs({})", c="fabs({})"),
    ),
    _extreme("min", min, "minimum"),
    _extreme("max", max, "maximum"),
    _usual("sign", spellings=(), arb=_method("sgn"), numpy=_of_numpy("sign"), error=0),
    Function(
        "Heaviside",
        (1, 2),
        ("heaviside",),
        sympy="Heaviside",
        arb=routines.step_of_ball,
        mpmath=lambda mp, x, middle=0.5: mp.mpf(middle if x == 0 else int(x > 0)),
        numpy=lambda np, special, x, middle=0.5: np.heaviside(x, middle),
    ),
    Function(
        "pulse",
        latex=r"\delta",
        arb=lambda x: 0 / x,
        mpmath=lambda mp, x: 0 / x,
        numpy=lambda np, special, x: 0 / x,
    ),
    _usual("re", spellings=(), arb=lambda x: x, numpy=_of_numpy("real")),
    _usual("im", spellings=(), arb=lambda x: 0 * x, numpy=_of_numpy("imag")),
)

_ERROR_FUNCTIONS = (
    _usual(
        "erf",
        mpmath=routines.erf,
        numpy=_of_scipy("erf"),
        error=3,
        exports=_everywhere("special.erf({})", "erf({})"),
    ),
    _usual(
        "erfc",
        arb=routines.by_its_ends("erfc"),
        mpmath=routines.erfc,
        numpy=_of_scipy("erfc"),
        error=5,
        exports=_everywhere("special.erfc({})", "erfc({})"),
    ),
    Function(
        "erfcx",
        spellings=("erfcx",),
        definition=lambda x: product(call("exp", power(x, TWO)), call("erfc", x)),
        numpy=_of_scipy("erfcx"),
        error=5,
        exports=_everywhere("special.erfcx({})", "erfcx({})", fortran="erfc_scaled({})"),
    ),
    Function(
        "ierfc",
        spellings=("ierfc",),
        definition=lambda x: difference(
            quotient(_gaussian(x), call("sqrt", PI)), product(x, call("erfc", x))
        ),
    ),
    _usual("erfi", arb=routines.by_its_ends("erfi"), numpy=_of_scipy("erfi")),
    _usual("erfinv", spellings=("erfinv", "inverf"), numpy=_of_scipy("erfinv")),
    _usual(
        "erfcinv", spellings=("erfcinv", "inverfc"), mpmath=routines.inverse_erfc, numpy=_of_scipy("erfcinv")
    ),
)

_GAMMA_FUNCTIONS = (
    _usual("gamma", spellings=(), latex=r"\Gamma", numpy=_of_scipy("gamma")),
    _usual("loggamma", spellings=(), arb=_method("lgamma"), numpy=_of_scipy("gammaln")),
    _usual("factorial", arb=lambda x: (x + 1).gamma(), numpy=lambda np, special, x: special.gamma(x + 1)),
    _usual(
        "uppergamma",
        counts=(2,),
        latex=r"\Gamma",
        letter="Gamma",
        arb=routines.upper_gamma_of_balls,
        mpmath=lambda mp, s, x: mp.gammainc(s, x),
        numpy=lambda np, special, s, x: special.gamma(s) * special.gammaincc(s, x),
        error=1e4,
        exports={
            "python": "(special.gamma({0}) * special.gammaincc({0}, {1}))",
            "matlab": "(exp(gammaln({0})) .* gammainc({1}, {0}, 'upper'))",
        },
    ),
    _usual(
        "lowergamma",
        counts=(2,),
        latex=r"\gamma",
        letter="gamma",
        arb=lambda s, x: x.gamma_lower(s),
        mpmath=lambda mp, s, x: mp.gammainc(s, 0, x),
        numpy=lambda np, special, s, x: special.gamma(s) * special.gammainc(s, x),
        error=1e4,
        exports={
            "python": "(special.gamma({0}) * special.gammainc({0}, {1}))",
            "matlab": "(exp(gammaln({0})) .* gammainc({1}, {0}))",
        },
    ),
)

_SOLUTIONS_OF_EQUATIONS = (
    _bessel("I", "iv"),
    _bessel("K", "kv", arb=routines.bessel_k_of_balls, mpmath=routines.bessel_k),
    _bessel("J"),
    _bessel("Y"),
    _airy("airyai", "Ai", 0),
    _airy("airyaiprime", "Ai'", 1),
    _airy("airybi", "Bi", 2),
    _airy("airybiprime", "Bi'", 3),
    Function(
        "kummer",
        (3,),
        ("kummer", "hyp1f1"),
        derivative=lambda a, b, x: product(quotient(a, b), call("kummer", total(a, ONE), total(b, ONE), x)),
        latex="M",
        letter="M",
        arb=lambda a, b, x: x.hypgeom_1f1(a, b),
        mpmath=_of_context("hyp1f1"),
        numpy=routines.kummer_of_arrays,
        error=1e6,
        exports={"python": "special.hyp1f1({all})"},
    ),
    _usual(
        "lambertw",
        counts=(1, 2),
        sympy="LambertW",
        latex=r"\operatorname{W}",
        arb=lambda x, branch=None: x.lambertw(0 if branch is None else int(branch.unique_fmpz())),
        mpmath=lambda mp, x, branch=0: mp.lambertw(x, int(branch)),
        numpy=lambda np, special, x, branch=0: special.lambertw(x, int(branch)),
    ),
)

_INTEGRALS = (
    Function(
        "Ei", sympy="Ei", arb=routines.by_its_ends("ei"), mpmath=_of_context("ei"), numpy=_of_scipy("expi")
    ),
    _usual(
        "expint",
        counts=(2,),
        spellings=(),
        arb=routines.exponential_integral_of_balls,
        numpy=lambda np, special, n, x: special.expn(np.asarray(n).astype(int), x),
    ),
    *(
        Function(name, sympy=name, arb=_method(name.lower()), mpmath=_of_context(name.lower()))
        for name in ("Si", "Ci", "Shi", "Chi")
    ),
)

# What is left of sinh, I and K without their growth. Transforms are computed in these, at complex arguments.
_WITHOUT_GROWTH = (
    Function(
        "rise",
        derivative=lambda z: call("exp", negative(z)),
        arb=lambda z: -(-z).expm1(),
        mpmath=lambda mp, z: -mp.expm1(-z),
        numpy=lambda np, special, z: -np.expm1(-z),
        exports={"python": "(-np.expm1(-({})))"},
    ),
    Function(
        "ive",
        (2,),
        arb=lambda n, z: z.bessel_i(n, scaled=True),
        mpmath=lambda mp, n, z: mp.besseli(n, z) * mp.exp(-z),
        numpy=routines.scaled_i_of_arrays,
    ),
    Function(
        "kve",
        (2,),
        arb=lambda n, z: z.bessel_k(n, scaled=True),
        mpmath=lambda mp, n, z: mp.besselk(n, z) * mp.exp(z),
        numpy=_of_scipy("kve"),
    ),
)

_GROUPS = (
    _ELEMENTARY,
    _PIECEWISE,
    _ERROR_FUNCTIONS,
    _GAMMA_FUNCTIONS,
    _SOLUTIONS_OF_EQUATIONS,
    _INTEGRALS,
    _WITHOUT_GROWTH,
)
FUNCTIONS = {function.name: function for group in _GROUPS for function in group}
BY_SYMPY_NAME = {function.sympy or function.name: function for function in FUNCTIONS.values()}
