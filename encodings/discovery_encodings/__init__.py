"""Two models for general solvers: integers in, solutions and bounds out.

They share no modelling code, so that each can judge the other:

- `linear` is an integer program, in which `flows` moves the tokens. `cpsat` solves it, and
  `lp_files` writes it.
- `clauses` is a MaxSAT formula over a table of trips. `maxsat` solves it, in `relaxations`;
  `wcnf` writes it, and `cnf` writes it with a limit on the cost.

Both have a variable for each vertex, which says that it is covered, and make that cost what it
should. What the covered vertices must be like is added by the caller.
"""
