"""Running: plans, partitions and Prefect flows."""
