"""Every built-in result as a float64 function, in a module for each topic:

    film
    dimerization
    slab
    cylinder
    sphere
    series
    penetration
    renewal
    first_order
    second_order
    reaction_plane

Written by `python -m numeric.floats.regenerate`. Do not edit.
"""
