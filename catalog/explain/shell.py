"""Values in the commands that messages offer."""

import os
import re
import shlex


def quoted(value: object) -> str:
    """As this system's shell takes it."""
    text = str(value)
    if os.name != "nt":
        return shlex.quote(text)
    return text if re.fullmatch(r"[\w./\\:-]+", text) else '"{}"'.format(text.replace('"', '""'))
