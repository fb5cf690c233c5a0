"""From a file's bytes to the bytes of its text: size, gzip, and files that are not text."""

import re
import zlib

from lcsviz.model.errors import InputError
from lcsviz.model.limits import MAX_FILE_BYTES, MAX_STRINGS

SAVE_AS_TEXT = "Save the strings as plain text (one to a line), FASTA or CSV."

GZIP = b"\x1f\x8b"
_CHUNK = 2**15
_SAVE_SHEET = 'Save the sheet as CSV, with a column named "sequence".'
_SIGNATURES = (
    (rb"PK\x03\x04.*(xl/|opendocument\.spreadsheet)", f"a workbook. {_SAVE_SHEET}"),
    (rb"PK\x03\x04.*(word/|opendocument\.text)", f"a word processor's document. {SAVE_AS_TEXT}"),
    (rb"PK\x03\x04", f"a zip archive or a workbook. Unpack an archive first. {_SAVE_SHEET}"),
    (rb"\xd0\xcf\x11\xe0", "an Office workbook or document. Save it as CSV or as plain text."),
    (rb"%PDF-", f"a PDF. {SAVE_AS_TEXT}"),
    (rb"\{\\rtf", f"rich text (RTF). {SAVE_AS_TEXT}"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", f"an image. {SAVE_AS_TEXT}"),
    (
        rb"BZh\d1AY&SY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a|.{257}ustar[\x00 ]",
        "an archive. Unpack it first: only a single file compressed with gzip is read as it is.",
    ),
)


def check_size(size: int, when: str = "") -> None:
    if size > MAX_FILE_BYTES:
        limit = MAX_FILE_BYTES // 2**20
        raise InputError(f"The input is larger than the file size limit of {limit} MB{when}.")


def unpack(data: bytes, notes: list[str]) -> bytes:
    """The bytes of the text in `data`; an InputError if it is a known kind of other file."""
    if data.startswith(GZIP):
        data = _gunzip(data)
        notes.append("Decompressed the file (gzip).")
        if data.startswith(GZIP):
            raise InputError("The file was compressed with gzip twice. Decompress it first.")
    for signature, kind in _SIGNATURES:
        if re.match(signature, data[:8192], re.DOTALL):
            raise InputError(f"This file is {kind}")
    return data


def _gunzip(data: bytes) -> bytes:
    """Decompress every member, never holding more than the limit."""
    parts: list[bytes] = []
    size = place = members = 0
    end = len(data.rstrip(b"\0"))  # tapes and some tools pad with zeros
    while place < end:
        members += 1
        if members > 2 * MAX_STRINGS:
            raise InputError("The gzip file has too many parts. Decompress it first.")
        member = zlib.decompressobj(wbits=31)
        while not member.eof:
            chunk = data[place : place + _CHUNK]
            if not chunk:
                raise InputError("The gzip file is cut off. Download or copy it again.")
            try:
                parts.append(member.decompress(chunk, MAX_FILE_BYTES + 1 - size))
            except zlib.error:
                raise InputError("The gzip file is damaged. Download or copy it again.") from None
            size += len(parts[-1])
            check_size(size, " after decompression")
            place += len(chunk) - len(member.unused_data)
    return b"".join(parts)
