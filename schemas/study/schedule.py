"""A study's broadcast schedule."""

from skywave.schemas.study.core import Core


class WithSchedule(Core):
    pass
