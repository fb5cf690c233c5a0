"""From bytes to text with plain line ends."""

import codecs
import re

from lcsviz.inputs.unpack import SAVE_AS_TEXT, unpack
from lcsviz.inputs.wording import quote
from lcsviz.model.errors import InputError

ENCODING_FLAG = "--encoding"
"""Named in each message that the right encoding would settle."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_SAMPLE = 4096
_WINDOW = 2**20
_CONTROLS = re.compile(r"[\x00\x02-\x08\x0e-\x1f]")
_COLOUR = re.compile(r"\x1b\[[0-9;]{0,20}[mK]")
_FENCE = re.compile(r"```\w{0,20}(?=\n)")
_ALPHABET_BYTES = bytes([*range(7), *range(0xD8, 0xE0)])  # Latin to Arabic, and surrogates
_ODD_SPACES = "\xa0\u2002\u2003\u2007\u2009\u202f\u3000"
_ZERO_WIDTH = "\ufeff\u200b\u2060\u200e\u200f"


def decode(data: bytes | str, encoding: str | None, notes: list[str]) -> str:
    """The text of `data`. Without an encoding or a Unicode form, one byte is one letter."""
    if isinstance(data, str):
        return _tidy(data, notes)
    data = unpack(bytes(data), notes)
    encoding = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding:
        return _tidy(_decode_as(data, encoding), notes)
    if b"\0" in data:
        return _tidy(_unmarked_utf16(data, notes), notes)
    try:
        text = data.decode()
    except UnicodeDecodeError as error:
        _refuse_damaged_utf8(data, error.start)
        return _plain(_one_byte_each(data, notes), notes)
    return _tidy(text, notes)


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
    """Text has zero bytes only in UTF-16, where one byte of most pairs names an alphabet."""
    sample = data[:_SAMPLE]
    for encoding, high in (("UTF-16-LE", sample[1::2]), ("UTF-16-BE", sample[::2])):
        if b"\0" in high and 3 * len(high.translate(None, _ALPHABET_BYTES)) < 2 * len(high) - 2:
            try:
                text = data.decode(encoding)
            except UnicodeDecodeError:
                break
            notes.append(f"Read the file as {encoding}, though it has no byte-order mark.")
            return text
    _refuse_binary(sample.decode("latin-1"))
    raise _zero_byte(data.count(b"\n", 0, data.index(0)) + 1)


def _refuse_damaged_utf8(data: bytes, start: int) -> None:
    """Read byte by byte, UTF-8 with one stray byte would have each accent split in two."""
    window = data[max(0, start - _WINDOW) : start + _WINDOW]
    valid = window.decode(errors="ignore")
    strays = len(window) - len(valid.encode())
    if len(valid) - len(valid.encode("ascii", "ignore")) >= strays:
        _refuse_binary(data[:_SAMPLE].decode("latin-1"))
        line = data.count(b"\n", 0, start) + 1
        raise InputError(
            f"The file is UTF-8 but for the byte 0x{data[start]:02X} on line {line:,}. "
            f"Mend that line, or name the encoding ({ENCODING_FLAG})."
        )


def _one_byte_each(data: bytes, notes: list[str]) -> str:
    """Both code pages keep different bytes different, so any one-byte page gives the same LCS."""
    try:
        text, page = data.decode("cp1252"), "Windows-1252"
    except UnicodeDecodeError:
        text, page = data.decode("latin-1"), "Latin-1"
    notes.append(
        f"The file is not UTF-8, so it was read as {page}, one letter for each byte. "
        f"If the letters look wrong, save it as UTF-8 or name its encoding ({ENCODING_FLAG})."
    )
    return text


def _tidy(text: str, notes: list[str]) -> str:
    """Unicode text with plain line ends and spaces, and nothing of zero width."""
    text = _plain(text.lstrip("\ufeff"), notes)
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


def _plain(text: str, notes: list[str]) -> str:
    """Text with plain line ends, and without what a terminal or a chat puts around it."""
    if "\x1b[" in text[:_SAMPLE]:
        text, codes = _COLOUR.subn("", text, count=_WINDOW)
        notes += ["Dropped a terminal's colour codes."] * bool(codes)
    _refuse_binary(text[:_SAMPLE])
    if "\r" in text:
        end = "\r\r\n" if "\r\r\n" in text[:_WINDOW] else "\r\n"
        text = text.replace(end, "\n").replace("\r", "\n")
    if "\0" in text:
        raise _zero_byte(text.count("\n", 0, text.index("\0")) + 1)
    text = text.removesuffix("\n").removesuffix("\x1a")  # DOS ended files with Ctrl-Z
    if (fence := _FENCE.match(text)) and text.rstrip().endswith("\n```"):
        notes.append("Skipped the ``` lines around the text.")
        text = text[fence.end() :].rstrip().removesuffix("```")
    return text


def _refuse_binary(sample: str) -> None:
    if len(_CONTROLS.findall(sample)) > 2 + len(sample) / 20:
        raise InputError(f"This is a binary file, not text. {SAVE_AS_TEXT}")


def _zero_byte(line: int) -> InputError:
    return InputError(f"Line {line:,} has a zero byte, as only binary files do. {SAVE_AS_TEXT}")
