"""Running a study every month, unattended."""

import hashlib
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from skywave.api.monthly_summary import write_closing_files
from skywave.api.run import run_loaded
from skywave.flows.planning import plan
from skywave.flows.prefect.server import forbid_analytics, prefect_api
from skywave.formats.studies import LoadedStudy, load_study
from skywave.schemas.errors import InputError
from skywave.schemas.values import Month
from skywave.warehouse.store import Warehouse

MOST_MISSED_MONTHS = 240


@dataclass(frozen=True)
class Monthly:
    """`announce` is told of each published run, and `tell` of all else."""

    study: Path
    warehouse: Warehouse
    month: str | None
    direct: bool
    announce: Callable[[str], None]
    tell: Callable[[str], None]

    def once(self, since: Month | None, today: date) -> None:
        """Today's run, or with `since` the runs that are missing up to today's."""
        name = self._quietly_loaded(today).study.name
        days = self._missed_days(since, today) if since else [today]
        if not days:
            self.tell(f"No month since {since} is missing.")
        elif self.direct:
            for day in days:
                self._predict(day)
        else:
            with prefect_api():
                from skywave.flows.prefect.monthly import monthly_flow

                for day in days:
                    monthly_flow(name, self._predict)(day)

    def serve(self, cron: str, since: Month | None, today: date) -> None:
        """Until interrupted. Faults that show already are raised before anything starts."""
        name = load_study(self.study, month=self.month, today=today).study.name
        missed = self._missed_days(since, today) if since else []
        forbid_analytics()
        from skywave.flows.prefect import monthly

        schedule, flow = monthly.utc_schedule(cron), monthly.monthly_flow(name, self._predict)
        # The same study may be served into two warehouses, and two studies may share a name.
        which = hashlib.sha256(bytes(self.study.resolve()) + bytes(self.warehouse.root))
        with prefect_api(scheduling=True) as embedded:
            deployment = monthly.deploy(flow, f"{name}-{which.hexdigest()[:8]}", schedule)
            self.tell(f"Serving {name} on '{cron}' (UTC), into {self.warehouse.root}")
            for day in missed:
                monthly.attempt(flow, self.tell, parameters={"day": day})
            monthly.serve(flow, deployment, embedded, self.tell)

    def _predict(self, day: date) -> str:
        with warnings.catch_warnings(record=True, action="always") as caught:
            loaded = load_study(self.study, month=self.month, today=day)
        warned = list(dict.fromkeys(str(warning.message) for warning in caught))
        for warning in warned:
            self.tell(f"Warning: {warning}")
        run = run_loaded(loaded, self.warehouse, self.direct)
        self.announce(f"{run.study_name}: {', '.join(run.months)} is published as run {run.run_id}")
        summary = write_closing_files(self.warehouse, run, warned)
        self.announce(f"Its report is in {summary.parent}")
        return summary.read_text(encoding="utf-8")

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
