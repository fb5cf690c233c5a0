"""DejaVu Sans, which travels with the package, and code points for the letters it lacks."""

import json
import threading
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

FOLDER = Path(__file__).with_name("dejavu")
FILES = {False: "DejaVuSans", True: "DejaVuSans-Bold"}
UNITS_PER_EM = 2048
BLANK = "\u2800\u3164\uffa0\ufffc"  # symbols and letters that leave no ink

lock = threading.RLock()
"""Held while ReportLab reads a font's file, which all documents share."""


@cache
def name(bold: bool) -> str:
    """The font's name in ReportLab, registered on first use."""
    from reportlab.pdfbase import pdfmetrics
    from reportlab.pdfbase.ttfonts import TTFont

    with lock:
        if FILES[bold] not in pdfmetrics.getRegisteredFontNames():
            pdfmetrics.registerFont(TTFont(FILES[bold], str(FOLDER / f"{FILES[bold]}.ttf")))
    return FILES[bold]


def notice() -> str:
    """The licence, for every file that is set in the font."""
    return "Set in DejaVu Sans. " + (FOLDER / "LICENSE.txt").read_text(encoding="utf-8")


@cache
def _advances(bold: bool) -> dict[int, float]:
    """Each letter's width in thousandths of the size, without ReportLab or the font's file.

    The table has runs of code points, as [first, widths in the font's units]. A test holds it
    to the fonts.
    """
    runs = json.loads((FOLDER / "advances.json").read_bytes())[FILES[bold]]
    return {
        code: units * 1000 / UNITS_PER_EM
        for first, widths in runs
        for code, units in enumerate(widths, first)
    }


def code_point(letter: str) -> str:
    """As `notation.glyph` writes a control character."""
    return f"‹{ord(letter):X}›"


def _is_visible(letter: str) -> bool:
    return letter == " " or not (unicodedata.category(letter)[0] in "CZ" or letter in BLANK)


def portable(text: str) -> str:
    """For formats whose viewer picks the font: code points only for what no font would show."""
    return "".join(a if _is_visible(a) else code_point(a) for a in text)


@lru_cache(maxsize=4096)
def printable(text: str) -> str:
    """With code points for all that DejaVu Sans lacks, or that ReportLab cannot name as text."""
    return "".join(
        a if ord(a) <= 0xFFFF and all(ord(a) in _advances(b) for b in FILES) else code_point(a)
        for a in portable(text)
    )


@lru_cache(maxsize=4096)
def width(text: str, size: float, bold: bool = False) -> float:
    """Of `printable(text)`."""
    advances = _advances(bold)
    return sum(advances[ord(a)] for a in printable(text)) * size / 1000


@lru_cache(maxsize=4096)
def portable_width(text: str, size: float, bold: bool = False) -> float:
    """Of `portable(text)`, taking a letter from another font to be square."""
    advances = _advances(bold)
    return sum(advances.get(ord(a), 1100) for a in portable(text)) * size / 1000
