"""A study's networks."""

from skywave.schemas.study.core import Core


class WithNetworks(Core):
    pass
