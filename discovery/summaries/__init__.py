"""A result or `info` as text, for the terminal and notebooks. For files, see `reports`."""
