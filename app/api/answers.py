"""The catalogue's answers as Python's users get them: the same data, which can also be shown."""

import os
from collections.abc import Sequence
from pathlib import Path

from skywave.catalog.diff import findings as differing
from skywave.catalog.explain import explanation as explaining
from skywave.catalog.own.explaining import OwnRow
from skywave.catalog.verify import findings as verifying
from skywave.text.difference import difference_text
from skywave.text.explanation import explanation_text
from skywave.text.formulas import formulas_text
from skywave.text.html import Shown
from skywave.text.own_row import own_row_text
from skywave.text.verification import verification_text


class Explanation(explaining.Explanation, Shown):
    def text(self, every_row: bool = False, formulas: Sequence[str] = ()) -> str:
        """As `skywave explain` prints it. Tables of many rows are summed up, unless `every_row`.

        With the names of some columns in `formulas`, it has their workings in place of the tables.
        """
        if formulas:
            return formulas_text(self, formulas, every_row)
        return explanation_text(self, every_row)

    def write_workbook(self, file: str | os.PathLike[str]) -> None:
        """The prediction as a new XLSX file of live formulas, as `--workbook` writes it."""
        from skywave.formats.writers.prediction_workbook import write_prediction_workbook

        write_prediction_workbook(self, Path(file))

    def __str__(self) -> str:
        return self.text()


class OwnExplanation(OwnRow, Shown):
    """Of a row of a study's own table."""

    def text(self, every_row: bool = False) -> str:
        return own_row_text(self, every_row)

    def __str__(self) -> str:
        return self.text()


class Verification(verifying.Verification, Shown):
    def __str__(self) -> str:
        return verification_text(self)


class Difference(differing.Difference, Shown):
    def __str__(self) -> str:
        return difference_text(self)
