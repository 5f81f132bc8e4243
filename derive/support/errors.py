"""The errors that users meet. The command line prints their message and no traceback."""

import logging
from collections.abc import Iterable
from difflib import get_close_matches

LOG = logging.getLogger("thiele")
"""For what a user should know of how their input was taken. The command line prints it."""


class ThieleError(Exception):
    """The base of every error that Thiele raises on purpose.

    >>> issubclass(InputError, ThieleError) and issubclass(NotConverged, ThieleError)
    True
    """

    exit_status = 2


class InputError(ThieleError, ValueError):
    """The input cannot be used, and the message names the cause.

    >>> thiele.value("slab.effectiveness", phi=-1)
    Traceback (most recent call last):
    derive.support.errors.InputError: phi = -1 is out of range. ...
    """


class UnknownKey(InputError, KeyError):
    """A name in square brackets that does not exist."""

    __str__ = BaseException.__str__  # KeyError would put the sentence in quotes


class NotConverged(ThieleError, ArithmeticError):
    """A solver could not reach its tolerance, so there is no number to give.

    >>> thiele.value("second_order.film", Ha=1e70, E_inf=2)
    Traceback (most recent call last):
    derive.support.errors.NotConverged: Ha is too extreme for the solver of second_order.film.
    """


class Unresolved(NotConverged):
    """A solver could not reach the accuracy asked for, but it can give `digits`, if that is above zero."""

    def __init__(self, message: str, digits: int) -> None:
        advice = f" Ask for at most {digits} digit{'s' * (digits > 1)}." if digits > 0 else ""
        super().__init__(message + advice)
        self.digits, self._message = digits, message

    def __reduce__(self) -> tuple[type, tuple[str, int]]:
        return type(self), (self._message, self.digits)


class NoSteadyState(NotConverged):
    """The search ended well and found none, as past the point of a thermal explosion."""


class StepError(ThieleError):
    """A step of a derivation failed its check."""

    exit_status = 1


OWN_FAULT = 3
"""The exit status after an error that Thiele did not raise on purpose."""


def own_fault(error: BaseException) -> str:
    detail = ": ".join(filter(None, (type(error).__name__, " ".join(str(error).split())[:200])))
    return f"This is a fault in Thiele, not in your input ({detail})."


def unknown_name(kind: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a name that does not exist, offering the nearest ones that do."""
    folded = {option.lower(): option for option in known}
    wanted = name.lower()
    close = get_close_matches(wanted, folded, n=3, cutoff=0.6)
    containing = [option for option in folded if len(wanted) > 2 and wanted in option]
    nearest = [folded[option] for option in dict.fromkeys(close + containing)][:5]
    if nearest:
        return InputError(f"Unknown {kind} '{name}'. Nearest: {', '.join(nearest)}.")
    choices = ", ".join(folded.values()) if len(folded) <= 20 else "see `thiele list`"
    return InputError(f"Unknown {kind} '{name}'. Choices: {choices}.")


class NoClosedForm(Exception):
    """No formula was found. The problem may still have a numerical solution."""
