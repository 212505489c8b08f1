"""Radio circuit prediction by ITU-R's methods, with every step kept as a table.

The names in `__all__` are the Python interface. The subpackages are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from skywave.api.accuracy import validate
    from skywave.api.antenna import antenna
    from skywave.api.catalog import Catalog, open
    from skywave.api.check import check
    from skywave.api.collisions import collisions
    from skywave.api.export import export
    from skywave.api.history import history
    from skywave.api.import_run import import_run
    from skywave.api.monthly import schedule
    from skywave.api.new_study import convert, init
    from skywave.api.pages import write_report, write_sheet
    from skywave.api.predict import predict
    from skywave.api.prefect_flows import monthly_flow, run_flow
    from skywave.api.prune import prune
    from skywave.api.reconcile import reconcile
    from skywave.api.retune import retune
    from skywave.api.run import RunResult, run
    from skywave.api.suggest import suggest
    from skywave.api.what_if import whatif, write_requirements
    from skywave.formats.json_schema import study_schema
    from skywave.schemas.errors import InputError, InputWarning, SkywaveError

__all__ = [
    "Catalog",
    "InputError",
    "InputWarning",
    "RunResult",
    "SkywaveError",
    "antenna",
    "check",
    "collisions",
    "convert",
    "export",
    "history",
    "import_run",
    "init",
    "monthly_flow",
    "open",
    "predict",
    "prune",
    "reconcile",
    "retune",
    "run",
    "run_flow",
    "schedule",
    "study_schema",
    "suggest",
    "validate",
    "whatif",
    "write_report",
    "write_requirements",
    "write_sheet",
]

# Imported when first used, so that the command line starts at once.
_HOMES = {
    "api.accuracy": ("validate",),
    "api.antenna": ("antenna",),
    "api.catalog": ("Catalog", "open"),
    "api.check": ("check",),
    "api.collisions": ("collisions",),
    "api.export": ("export",),
    "api.history": ("history",),
    "api.import_run": ("import_run",),
    "api.monthly": ("schedule",),
    "api.new_study": ("convert", "init"),
    "api.pages": ("write_report", "write_sheet"),
    "api.predict": ("predict",),
    "api.prefect_flows": ("monthly_flow", "run_flow"),
    "api.prune": ("prune",),
    "api.reconcile": ("reconcile",),
    "api.retune": ("retune",),
    "api.run": ("RunResult", "run"),
    "api.suggest": ("suggest",),
    "api.what_if": ("whatif", "write_requirements"),
    "formats.json_schema": ("study_schema",),
    "schemas.errors": ("InputError", "InputWarning", "SkywaveError"),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
