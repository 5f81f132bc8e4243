"""The built-in topics: each module has a `derive()` that returns its derivation."""
