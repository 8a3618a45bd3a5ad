"""Lagrangian branch and bound for paths from one root. See docs/internals/method-rooted.md."""
