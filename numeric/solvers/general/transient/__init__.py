"""Transient problems, by the method of lines on a grid that grows with the depth of penetration."""
