"""Running a study every month, unattended."""

import hashlib
import os
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, date, datetime
from pathlib import Path

from skywave.api.run import run_loaded
from skywave.api.run_stages import Caller, called_by
from skywave.flows.planning import plan
from skywave.flows.prefect.embedded import server_head_start
from skywave.flows.prefect.server import forbid_analytics, prefect_api
from skywave.formats.studies import LoadedStudy, load_study
from skywave.schemas.errors import InputError
from skywave.schemas.values import Month
from skywave.warehouse.store import Warehouse

MOST_MISSED_MONTHS = 240
FIRST_OF_THE_MONTH = "0 3 1 * *"


def schedule(
    study: str | os.PathLike[str],
    *,
    cron: str | None = None,
    once: bool = False,
    since: str | None = None,
    month: str | None = None,
    direct: bool = False,
    warehouse: str | os.PathLike[str] | None = None,
    announce: Callable[[str], None] = print,
    tell: Callable[[str], None] = print,
) -> None:
    """Predict a study every month until interrupted, or else `once`, as `skywave schedule` does.

    `announce` is told of each published run, and `tell` of all else.
    """
    if once and cron is not None:
        raise InputError("--once runs now, so --cron would do nothing. Leave one of them out.")
    try:
        first = None if since is None else Month.parse(since)
    except ValueError as error:
        raise InputError(f"--since: {error}") from None
    monthly = Monthly(Path(study), Warehouse.at(warehouse), month, direct, announce, tell)
    today = datetime.now(UTC).date()
    if once:
        monthly.once(first, today)
    else:
        monthly.serve(FIRST_OF_THE_MONTH if cron is None else cron, first, today)


@dataclass(frozen=True)
class Monthly:
    study: Path
    warehouse: Warehouse
    month: str | None
    direct: bool
    announce: Callable[[str], None]
    tell: Callable[[str], None]

    def once(self, since: Month | None, today: date) -> None:
        """Today's run, or with `since` the runs that are missing up to today's."""
        days = self._missed_days(since, today) if since else [today]
        if not days:
            self.tell(f"No month since {since} is missing.")
        elif self.direct:
            for day in days:
                self._predict_directly(day)
        else:
            with server_head_start():
                from skywave.api.prefect_flows import monthly_flow

                with prefect_api(), called_by(self._caller()):
                    for day in days:
                        monthly_flow(self.study.resolve(), self.warehouse.root, self.month, day)

    def serve(self, cron: str, since: Month | None, today: date) -> None:
        """Until interrupted. Faults that show already are raised before anything starts."""
        name = load_study(self.study, month=self.month, today=today).study.name
        missed = self._missed_days(since, today) if since else []
        forbid_analytics()
        from skywave.api.prefect_flows import served_flow
        from skywave.flows.prefect.schedule import Deployment, utc_schedule

        schedule, study = utc_schedule(cron), self.study.resolve()
        flow = served_flow(study, self.warehouse.root, self.month, self._caller())
        # The same study may be served into two warehouses, and two studies may share a name.
        which = hashlib.sha256(bytes(study) + bytes(self.warehouse.root))
        with prefect_api("schedule") as embedded:
            deployment = Deployment(flow, f"{name}-{which.hexdigest()[:8]}", schedule)
            self.tell(f"Serving {name} on '{cron}' (UTC), into {self.warehouse.root}")
            if deployment.paused:
                self.tell("The schedule is paused, and stays so until you resume it in Prefect.")
            for day in missed:
                flow(day, return_state=True)  # It tells of its own failure, which stops nothing.
            deployment.serve(embedded, self.tell)

    def _caller(self) -> Caller:
        return Caller(direct=self.direct, announce=self.announce, tell=self.tell)

    def _predict_directly(self, day: date) -> None:
        caller = self._caller()
        loaded, warned = caller.read(self.study, None, self.month, day)
        run = run_loaded(loaded, self.warehouse, direct=True)
        caller.announce_run(run)
        caller.report(self.warehouse, run, warned)

    def _quietly_loaded(self, day: date) -> LoadedStudy:
        """The run itself will give the warnings."""
        with warnings.catch_warnings(action="ignore"):
            return load_study(self.study, month=self.month, today=day)

    def _missed_days(self, since: Month, today: date) -> list[date]:
        """A day in each month whose run predicts `since` or later, and is not in the warehouse."""
        study = self._quietly_loaded(today).study
        last = plan(study).months[-1]
        if since.year is None or last.year is None:
            raise InputError("--since and the study's months need a year. Write one like 2027-01.")
        behind = 12 * (last.year - since.year) + last.number - since.number
        if not 0 <= behind < MOST_MISSED_MONTHS:
            raise InputError(f"--since: give one of the {MOST_MISSED_MONTHS} months up to {last}.")
        done = {tuple(run.months) for run in self.warehouse.runs() if run.study_name == study.name}
        days = []
        for back in range(behind, -1, -1):
            year, index = divmod(12 * today.year + today.month - 1 - back, 12)
            day = date(year, index + 1, 1)
            months = tuple(map(str, plan(self._quietly_loaded(day).study).months))
            if months not in done:
                done.add(months)
                days.append(day)
        return days
