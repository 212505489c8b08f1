"""A study's LF and MF circuits."""

from skywave.schemas.study.core import Core


class WithLfmf(Core):
    pass
