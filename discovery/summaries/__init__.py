"""A result or `info` as text for the terminal and notebooks. `reports` has a planner's files."""
