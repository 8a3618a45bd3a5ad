"""What solvers see: integer arrays, with no labels and no decimals."""
