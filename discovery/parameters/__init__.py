"""The structural parameters of the paper, measured on integer graphs."""
