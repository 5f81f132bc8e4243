"""A solver's error against the true values, mesh by mesh, and its observed order."""

from thiele.publish.convergence.comparison import Comparison, Level
from thiele.publish.convergence.measuring import MeshErrors, measured

__all__ = ["Comparison", "Level", "MeshErrors", "measured"]
