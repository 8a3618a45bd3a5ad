"""Path Discovery for general solvers: a small integer problem in, solutions and bounds out.

There are two models, which share no modelling code so that each can judge the other:

- `flows` is a linear program over the movement graph. `cpsat` solves it; `lp_files` writes it.
- `clauses` is a MaxSAT formula over a table of distances. `maxsat` solves it; `wcnf` writes it.

Neither rules out stray cycles beside the path: moves cost zero or more, so they never pay.
"""
