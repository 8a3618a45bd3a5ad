"""The Lagrangian bound of a path: a cheapest walk under the prices."""
