"""Solving many instances, on local processes or a Dask cluster, with a record to resume from."""
