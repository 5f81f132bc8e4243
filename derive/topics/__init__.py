"""The built-in topics: each module has a `derive()` that returns its derivation."""

TEACHING_ORDER = (
    "film",
    "dimerization",
    "slab",
    "cylinder",
    "sphere",
    "series",
    "penetration",
    "renewal",
    "first_order",
    "second_order",
    "reaction_plane",
)
