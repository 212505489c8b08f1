"""Sets the header of ITURHFProp's report against the input that it is said to come from."""

import calendar
import re
from collections.abc import Iterator

from skywave.formats.antenna_search import find_antenna_file
from skywave.formats.iturhfprop.input_file import InputFile
from skywave.formats.iturhfprop.report_file import Report
from skywave.formats.text import read_text

_NUMBER = re.compile(r"([-+]?\d+\.?\d*)\s*([SW]\b)?")
_ENDS = {"transmit": "TX", "receive": "RX"}
# Each setting of the header, and the keys that may have given it. Of a list it shows the first.
_NUMBERS = {
    "year": ["Path.year"],
    "hour": ["Path.hour"],
    "tx power": ["Path.txpower"],
    "tx latitude": ["Path.L_tx.lat"],
    "tx longitude": ["Path.L_tx.lng"],
    "rx latitude": ["Path.L_rx.lat", "LL.lat"],
    "rx longitude": ["Path.L_rx.lng", "LL.lng"],
    "frequency": ["Path.frequency"],
    "bandwidth": ["Path.BW"],
    "required signal-to-noise ratio": ["Path.SNRr"],
    "required signal-to-interference ratio": ["Path.SIRr"],
    "upper left (north west) latitude": ["UL.lat"],
    "upper left (north west) longitude": ["UL.lng"],
    "lower right (south east) latitude": ["LR.lat"],
    "lower right (south east) longitude": ["LR.lng"],
    "latitude increment": ["latinc"],
    "longitude increment": ["lnginc"],
    **{f"{word} antenna gain offset": [f"{end}GOS"] for word, end in _ENDS.items()},
}
_WHOLE_NUMBERS = {
    "ssn (r12)": "Path.SSN",
    "required % of month signal-to-noise ratio": "Path.SNRXXp",
}
_COUNTS = {
    "number of frequencies": "Path.frequency",
    "number of hours": "Path.hour",
    "number of months": "Path.month",
}
_WORDS = {"modulation": ("Path.Modulation", "ANALOG"), "path direction": ("Path.SorL", "SHORTPATH")}


def disagreements(report: Report, file: InputFile) -> list[str]:
    """A sentence for each setting that both have, and that is not the same in both."""
    return [
        f"The report's header has {setting.upper() if setting == 'ssn (r12)' else setting} "
        f"{_plain(report.settings[setting])}, but {file.place(key)} has {given}."
        for setting, key, given, agrees in _comparisons(report.settings, file)
        if not agrees
    ]


def _comparisons(header: dict[str, str], file: InputFile) -> Iterator[tuple[str, str, str, bool]]:
    """Each setting, the key behind it, what the input says, and whether the two agree."""
    aimed = file.text("AntennaOrientation", "TX2RX").upper() == "TX2RX"
    bearings = {f"{word} antenna bearing": [f"{end}Bearing"] for word, end in _ENDS.items()}
    for setting, keys in (_NUMBERS | ({} if aimed else bearings)).items():
        if setting in header and (keys := [key for key in keys if key in file.entries]):
            values = [file.numbers(key)[0] for key in keys]
            yield setting, keys[0], f"{values[0]:.10g}", _is_among(header[setting], *values)
    for setting, key in _WHOLE_NUMBERS.items():
        if setting in header and key in file.entries:
            yield setting, key, file.text(key), _is_among(header[setting], int(file.number(key)))
    for setting, key in _COUNTS.items():
        if setting in header:
            count = len(file.numbers(key))
            yield setting, key, str(count), _is_among(header[setting], count)
    for setting, (key, default) in _WORDS.items():
        if setting in header:
            given = file.text(key, default)
            yield setting, key, given, _letters(header[setting]) == _letters(given)
    if month := header.get("month"):
        given = calendar.month_name[int(file.numbers("Path.month")[0])]
        yield "month", "Path.month", given, month.lower() == given.lower()
    if noise := header.get("man-made noise"):
        given = file.text("Path.ManMadeNoise")
        if _NUMBER.match(given):
            same = _is_among(noise, file.number("Path.ManMadeNoise"))
        else:
            same = _letters(noise) == _letters(given)
        yield "man-made noise", "Path.ManMadeNoise", given, same
    if how := header.get("antenna configuration"):
        given = file.text("AntennaOrientation", "TX2RX")
        yield "antenna configuration", "AntennaOrientation", given, aimed == ("main beam" in how)
    for word, end in _ENDS.items():
        if title := header.get(setting := f"{word} antenna"):
            given = _antenna_title(file, key := f"{end}AntFilePath")
            yield setting, key, given, _letters(given).startswith(_letters(title))


def _antenna_title(file: InputFile, key: str) -> str:
    if (name := file.text(key)).upper() == "ISOTROPIC":
        return name
    text = read_text(find_antenna_file(name, file.path.parent), legacy_encoding="latin-1")
    return text.partition("\n")[0].strip()


def _is_among(printed: str, *values: float) -> bool:
    if not (found := _NUMBER.match(printed)):
        return False
    number = float(found[1]) * (-1 if found[2] else 1)
    return any(abs(number - value) < 1e-5 for value in values)


def _letters(text: str) -> str:
    return re.sub(r"[^a-z0-9]", "", text.lower())


def _plain(printed: str) -> str:
    """Without the zeros that end its decimals."""
    return re.sub(r"(\.\d*?[1-9])0+\b|\.0+\b", r"\1", printed)
