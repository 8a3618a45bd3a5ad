"""From the record of a search to a proof. docs/internals/proofs.md has the formats.

`outline` takes from a record what its bound needs, `writing` spells that in the earliest format
that will do, and `check_time` estimates how long the checker will take. No solver imports this.
"""
