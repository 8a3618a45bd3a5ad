"""Results as VIPR certificates. docs/guides/certificates.md has the model.

certificate    the file format and its four rules
model          the textbook integer program, which is all that a reader has to trust
goal_rows      cliques, odd cycles and paths, from the model's edges and arcs
price_rows     the Lagrangian bound, from the assignment's rows
refutation     a proof's tree of cases
results        a whole result
"""
