"""Read columns of numbers from a CSV or xlsx file, as people really save them."""
