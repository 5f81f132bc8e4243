"""Numbers and units as people type them, as exact fractions. Pint is imported only for a unit."""

from numeric.units.conversion import Conversion, UnknownUnit, conversion
from numeric.units.numbers import decimal_of, split_unit, text_of, to_si

__all__ = ["Conversion", "UnknownUnit", "conversion", "decimal_of", "split_unit", "text_of", "to_si"]
