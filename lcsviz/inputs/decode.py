"""From bytes to text with plain line ends."""

import codecs
import re

from lcsviz.inputs.unpack import SAVE_AS_TEXT
from lcsviz.inputs.wording import quote
from lcsviz.model.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_SAMPLE = 4096
_CONTROLS = re.compile(r"[\x02-\x08\x0e-\x1f]")
_ODD_SPACES = "\xa0\u2002\u2003\u2007\u2009\u202f\u3000"
_ZERO_WIDTH = "\ufeff\u200b\u2060\u200e\u200f"
_BINARY = f"This is a binary file, not text. {SAVE_AS_TEXT}"


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """The text of `data`. Without an encoding or a Unicode form, one byte is one letter."""
    encoding = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding:
        return tidy(_decode_as(data, encoding), notes)
    if b"\0" in data:
        return tidy(_unmarked_utf16(data, notes), notes)
    try:
        text = data.decode()
    except UnicodeDecodeError:
        return _plain_line_ends(_one_byte_each(data, notes))
    return tidy(text, notes)


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "ignore").count("\n") + 1
        raise InputError(
            f"Line {line:,} is not valid {encoding}: the file is cut off or in another encoding."
        ) from None
    except (LookupError, ValueError, TypeError):
        raise InputError(f"{quote(str(encoding))} is not a known text encoding.") from None


def _unmarked_utf16(data: bytes, notes: list[str]) -> str:
    """Text has zero bytes only in UTF-16, where they stand on one side of each pair."""
    sample = data[: 32 * _SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    encoding = "UTF-16-BE" if even > odd else "UTF-16-LE"
    separated = any(mark.encode(encoding) in sample for mark in "\n\r,; \t")
    if not separated or max(even, odd) <= 3 * min(even, odd):
        raise InputError(_BINARY)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        raise InputError(_BINARY) from None
    # Text of single bytes with a stray zero also decodes, to a wall of Chinese characters.
    if 4 * max(even, odd) < len(sample) // 2 and sample.replace(b"\0", b"").isascii():
        alphabetic = sum(sample.count(high) for high in range(1, 8))
        if 4 * alphabetic < len(sample) // 2:
            raise InputError(_BINARY)
    notes.append(f"Read the file as {encoding}, though it has no byte-order mark.")
    return text


def _one_byte_each(data: bytes, notes: list[str]) -> str:
    """Both code pages keep different bytes different, so any one-byte page gives the same LCS."""
    try:
        text, page = data.decode("cp1252"), "Windows-1252"
    except UnicodeDecodeError:
        text, page = data.decode("latin-1"), "Latin-1"
    notes.append(
        f"The file is not UTF-8, so it was read as {page}, one letter for each byte. "
        "If the letters look wrong, save it as UTF-8."
    )
    return text


def tidy(text: str, notes: list[str]) -> str:
    """Unicode text with plain line ends and spaces, and nothing of zero width."""
    text = _plain_line_ends(text.lstrip("\ufeff"))
    if text.isascii():
        return text
    # U+0085 is a letter in text converted from Latin-1, unless nothing else ends a line.
    for end in "\u2028\u2029" if "\n" in text else "\u2028\u2029\x85":
        text = text.replace(end, "\n")
    for characters, plain, note in (
        (_ODD_SPACES, " ", "Read no-break and other special spaces as plain spaces."),
        (_ZERO_WIDTH, "", "Dropped invisible characters of zero width."),
    ):
        if found := [character for character in characters if character in text]:
            notes.append(note)
            for character in found:
                text = text.replace(character, plain)
    return text


def _plain_line_ends(text: str) -> str:
    sample = text[:_SAMPLE]
    if "\0" in text or len(_CONTROLS.findall(sample)) > 2 + len(sample) / 20:
        raise InputError(_BINARY)
    if "\r" in text:
        text = text.replace("\r\r\n" if "\r\r\n" in sample else "\r\n", "\n").replace("\r", "\n")
    return text.removesuffix("\n").removesuffix("\x1a")  # DOS ended files with Ctrl-Z
