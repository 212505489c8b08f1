"""The `skywave` command as a process."""

import gc
import os
import sys

from skywave import cli


def main() -> None:
    # Importing pandas makes many objects and no garbage, and at the end none needs collecting.
    gc.set_threshold(50_000)
    # Our matrices are small, and starting these threads takes longer than importing numpy.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        cli.main()
    finally:
        # DuckDB 2.0.0 would print each of its objects that is left as "leaked".
        if getattr(sys.modules.get("duckdb"), "__version__", None) != "2.0.0":
            gc.freeze()


if __name__ == "__main__":
    main()
