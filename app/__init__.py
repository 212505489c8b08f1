"""Radio circuit prediction by ITU-R's methods, with every step kept as a table.

The names in `__all__` are the Python interface. The subpackages are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from skywave.api.catalog import Catalog, open
    from skywave.api.export import export
    from skywave.api.predict import predict
    from skywave.api.prefect_flows import monthly_flow, run_flow
    from skywave.api.run import RunResult, run
    from skywave.schemas.errors import InputError, InputWarning, SkywaveError

__all__ = [
    "Catalog",
    "InputError",
    "InputWarning",
    "RunResult",
    "SkywaveError",
    "export",
    "monthly_flow",
    "open",
    "predict",
    "run",
    "run_flow",
]

# Imported when first used, so that the command line starts at once.
_HOMES = {
    "api.catalog": ("Catalog", "open"),
    "api.export": ("export",),
    "api.predict": ("predict",),
    "api.prefect_flows": ("monthly_flow", "run_flow"),
    "api.run": ("RunResult", "run"),
    "schemas.errors": ("InputError", "InputWarning", "SkywaveError"),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
