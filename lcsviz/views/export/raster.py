"""Drawings as pixels: PDFium paints their PDF, and Pillow packs the result."""

import io
import math
import threading
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from lcsviz.views.export import drawing as d
from lcsviz.views.export import pdf
from lcsviz.views.export.drawing import Drawing

if TYPE_CHECKING:
    from PIL.Image import Image

PNG_ZOOM = 3
MAX_PNG_PIXELS = 12_000_000
MAX_PNG_SIDE = 10_000

_pdfium = threading.Lock()  # the library is not thread-safe


def write_png(drawing: Drawing) -> bytes:
    _, _, width, height = drawing.rect
    zoom = min(PNG_ZOOM, math.sqrt(MAX_PNG_PIXELS / (width * height)))
    longest = min(zoom * max(width, height), MAX_PNG_SIDE)
    [image] = _paint([drawing], longest)
    out = io.BytesIO()
    image.save(out, "PNG", compress_level=4)
    return out.getvalue()


def write_gif(drawings: Iterable[Drawing], milliseconds: list[int]) -> bytes:
    """With one palette and no dither, so that a frame stores only the pixels that change."""
    from PIL import Image

    palette = Image.new("P", (1, 1))
    palette.putpalette(bytes.fromhex("".join(colour[1:] for colour in _palette())))
    images = (
        image.quantize(palette=palette, dither=Image.Dither.NONE) for image in _paint(drawings)
    )
    out = io.BytesIO()
    next(images).save(
        out, "GIF", save_all=True, append_images=images, duration=milliseconds, loop=0
    )
    return out.getvalue()


def _palette() -> list[str]:
    """Each colour, and the shades it takes at a smoothed edge."""
    inks = (d.INK, d.MUTED, d.BLUE, d.ORANGE, d.GREEN, d.VERMILLION, d.PURPLE, d.TEAL)
    colours = [d.WHITE, d.PANEL, d.GREY, d.FAINT]
    colours += [d.tint(ink, shade / 12) for ink in inks for shade in range(1, 13)]
    for ground in (d.tint(d.GREEN, 0.28), d.tint(d.ORANGE, 1 / 3)):
        colours += [d.tint(ink, shade / 4, ground) for ink in inks[:2] for shade in range(4)]
    return list(dict.fromkeys(colours))


def _paint(drawings: Iterable[Drawing], longest: float | None = None) -> Iterator["Image"]:
    """One image at a time, `longest` pixels on its longer side or else a pixel to the unit."""
    import pypdfium2

    data = pdf.write(drawings, compress=False)
    with _pdfium:
        document = pypdfium2.PdfDocument(data)
        count = len(document)
    try:
        for index in range(count):
            with _pdfium:
                page = document[index]
                scale = longest / max(page.get_size()) if longest else 1
                bitmap = page.render(scale=scale)
                image = bitmap.to_pil()  # a copy, since the bitmap is BGR
                bitmap.close()
                page.close()
            yield image
    finally:
        with _pdfium:
            document.close()
