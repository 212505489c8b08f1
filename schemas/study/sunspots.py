"""A study's sunspot sources."""

from skywave.schemas.study.core import Core


class WithSunspots(Core):
    pass
