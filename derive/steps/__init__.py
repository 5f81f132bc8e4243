"""The step machinery with which topics and problem files are derived."""

from derive.steps.blackboard import Blackboard
from derive.steps.board import NON_NEGATIVE, POSITIVE, REAL, between

__all__ = ["NON_NEGATIVE", "POSITIVE", "REAL", "Blackboard", "between"]
