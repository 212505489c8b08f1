"""A workbook of any kind as grids. Each library is slow to import, so only the one needed is."""

import io
import zipfile

from skywave.formats.sheets.grid import Grid
from skywave.schemas.errors import InputError

MAX_UNPACKED_BYTES = 512 * 2**20


def read_book(content: bytes, source: str) -> list[Grid]:
    if not content.startswith(b"PK"):
        from skywave.formats.sheets.old_excel import read_old_excel

        return read_old_excel(content, source)
    members = _members(content, source)
    if "xl/workbook.xml" in members:
        from skywave.formats.sheets.workbook import read_workbook

        return read_workbook(content, source)
    if {"content.xml", "mimetype"} <= members:
        from skywave.formats.sheets.open_document import read_open_document

        return read_open_document(content, source)
    raise InputError(
        f"{source} is a zip archive or another kind of workbook, not XLSX or ODS. "
        "Save the list as XLSX or CSV."
    )


def _members(content: bytes, source: str) -> set[str]:
    try:
        members = zipfile.ZipFile(io.BytesIO(content)).infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise InputError(
            f"{source} is not a readable workbook ({error}). Open it in a spreadsheet, and save "
            "it again as XLSX or CSV."
        ) from None
    # zipfile never unpacks more than a member declares, so the declarations can be trusted.
    if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{source} unpacks to over the limit of {MAX_UNPACKED_BYTES // 2**20} MB. "
            "Save the list alone as CSV."
        )
    return {member.filename for member in members}
