"""Values of formulas: an arithmetic of the fold for each kind of number, and mpmath to check them."""


class Undefined(ArithmeticError):
    """The formula has no value here, or none that can be trusted."""
