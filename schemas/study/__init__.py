"""The study: what a user asks skywave to predict."""

from skywave.schemas.study.study import Study

__all__ = ["Study"]
