"""The Lagrangian bound of a set of vertices: each is taken if its reduced cost is negative."""
