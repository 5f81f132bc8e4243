"""The numeric layer: generated functions, many-digit values, solvers, checks, tables and figures."""
