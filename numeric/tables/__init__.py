"""Tables of values: over ranges or over the rows of a file, written out or held against printed ones."""
