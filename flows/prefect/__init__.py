"""Running through Prefect.

Prefect is slow to import. `server`, `embedded` and `orphans` import it only when they must.
"""
