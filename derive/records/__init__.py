"""Results as plain data, so that they can be listed and evaluated without importing SymPy.

`derive.records.recording` makes them from a derivation, and does import it.
"""

from derive.records.codec import dumps, loads
from derive.records.record import Form, Origin, Parameter, Record

__all__ = ["Form", "Origin", "Parameter", "Record", "dumps", "loads"]
