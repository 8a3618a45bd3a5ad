"""Branch and cut on a simplex library, for every goal. docs/internals/ilp.md explains it.

rows, program              the goal's integer program, and the pool of its cutting planes
simplex, tokens, relaxation    the linear program, which only proposes
bound                      the exact bound that its duals give
zero_half                  {0, 1/2}-cuts
reliability                the choice of a variable to branch on
local_search, heuristics   where solutions come from
node, branch               the work on one node of the tree
search                     the entry point
"""
