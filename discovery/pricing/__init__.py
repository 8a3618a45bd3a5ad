"""Branch and bound on the price bound. docs/method.md explains it, and `bound` states it."""
