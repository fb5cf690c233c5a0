"""DejaVu Sans, which Matplotlib ships, and stand-ins for the letters it lacks."""

import threading
import unicodedata
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

FILES = {False: "DejaVuSans", True: "DejaVuSans-Bold"}
BLANK = "\u2800\u3164\uffa0\ufffc"  # symbols and letters that leave no ink

lock = threading.RLock()
"""Held while ReportLab reads a font's file, which all documents share."""


@cache
def name(bold: bool) -> str:
    """The font's name in ReportLab, registered on first use."""
    from reportlab.pdfbase import pdfmetrics
    from reportlab.pdfbase.ttfonts import TTFont

    package = find_spec("matplotlib")  # found, not imported: only its files are wanted
    if package is None or package.origin is None:
        raise ModuleNotFoundError("Exports take their font from matplotlib.", name="matplotlib")
    path = Path(package.origin).parent / "mpl-data" / "fonts" / "ttf" / f"{FILES[bold]}.ttf"
    with lock:
        if FILES[bold] not in pdfmetrics.getRegisteredFontNames():
            pdfmetrics.registerFont(TTFont(FILES[bold], str(path)))
    return FILES[bold]


@cache
def _advances(bold: bool) -> dict[int, float]:
    from reportlab.pdfbase import pdfmetrics

    return pdfmetrics.getFont(name(bold)).face.charWidths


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


def portable_width(text: str, size: float, bold: bool = False) -> float:
    """Of `portable(text)`, taking a letter from another font to be square."""
    advances = _advances(bold)
    return sum(advances.get(ord(a), 1100) for a in portable(text)) * size / 1000
