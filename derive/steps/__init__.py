"""The step machinery with which topics and problem files are derived."""
