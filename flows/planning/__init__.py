"""From a study to the tables that a run starts with, cut into partitions of bounded size."""

from skywave.flows.planning.plan import Plan, plan

__all__ = ["Plan", "plan"]
