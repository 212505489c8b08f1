"""The catalogue's answers as Python's users get them: the same data, which can also be printed."""

from skywave.catalog.diff import findings as differing
from skywave.catalog.explain import explanation as explaining
from skywave.catalog.verify import findings as verifying
from skywave.text.difference import difference_text
from skywave.text.explanation import explanation_text
from skywave.text.verification import verification_text


class Explanation(explaining.Explanation):
    def text(self, every_row: bool = False) -> str:
        """As `skywave explain` prints it. Tables of many rows are summed up, unless `every_row`."""
        return explanation_text(self, every_row)

    def __str__(self) -> str:
        return self.text()


class Verification(verifying.Verification):
    def __str__(self) -> str:
        return verification_text(self)


class Difference(differing.Difference):
    def __str__(self) -> str:
        return difference_text(self)
