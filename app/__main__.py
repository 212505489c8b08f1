"""The `skywave` command as a process."""

import gc

from skywave import cli


def main() -> None:
    # Importing pandas makes many objects and no garbage, and at the end none needs collecting.
    gc.set_threshold(50_000)
    try:
        cli.main()
    finally:
        gc.freeze()


if __name__ == "__main__":
    main()
