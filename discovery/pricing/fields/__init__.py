"""Lagrangian multipliers from a multi-commodity flow relaxation. Floats only propose here.

`program` states the linear program, `pdhg` is one iteration on it, `epochs` chooses the working
arcs and the step sizes for some iterations, and `rounds` turns many epochs into prices.
"""
