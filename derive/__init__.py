"""The symbolic layer: state a problem, derive its results, read and write formulas, generate code."""
