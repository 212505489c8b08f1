"""A party to coordination: an administration, a broadcaster or a frequency manager."""

from collections.abc import Iterable, Mapping
from typing import Self

from skywave.schemas.errors import InputError, suggest
from skywave.schemas.study.requirements import Requirement
from skywave.schemas.study.schedule import Schedule


class Party(dict[str, str]):
    """The codes that a row must all have in order to be the party's, by their columns."""

    @classmethod
    def among(cls, schedule: Schedule, **codes: str | None) -> Self:
        given = {kind: code for kind, code in codes.items() if code is not None}
        party = cls(
            {
                kind: known_code(kind, code, {getattr(one, kind) for one in schedule.requirements})
                for kind, code in given.items()
            }
        )
        if not any(map(party.owns, schedule.requirements)):
            raise InputError(f"No row has {party.title({})}. Give only one of them.")
        return party

    def owns(self, row: Requirement) -> bool:
        return all(getattr(row, kind) == code for kind, code in self.items())

    def title(self, names: Mapping[str, Mapping[str, str]]) -> str:
        return " and ".join(
            f"{name} ({code})"
            if (name := names.get(kind, {}).get(code))
            else f"{kind.replace('_', ' ')} {code}"
            for kind, code in self.items()
        )


def known_code(kind: str, written: object, known: Iterable[str]) -> str:
    """A code that is mistyped must not pass for one without collisions."""
    code, codes = str(written).strip().upper(), sorted(filter(None, known))
    if code not in codes:
        raise InputError(
            f"The schedule has no {kind.replace('_', ' ')} '{code}'. {suggest(code, codes)}"
        )
    return code
