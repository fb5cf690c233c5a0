"""Drawings as pixels: PDFium paints their PDF, and Pillow packs the result."""

import io
import math
import threading
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from lcsviz.views.export import drawing as d
from lcsviz.views.export import fonts, pdf
from lcsviz.views.export.drawing import Drawing
from lcsviz.views.style import LIGHT

if TYPE_CHECKING:
    from PIL.Image import Image

PNG_ZOOM = 3
MAX_PNG_PIXELS = 12_000_000
MAX_PNG_SIDE = 10_000

_pdfium = threading.Lock()  # the library is not thread-safe


def write_png(drawing: Drawing) -> bytes:
    from PIL.PngImagePlugin import PngInfo

    _, _, width, height = drawing.rect
    zoom = min(PNG_ZOOM, math.sqrt(MAX_PNG_PIXELS / (width * height)))
    longest = min(zoom * max(width, height), MAX_PNG_SIDE)
    [image] = _paint([drawing], longest)
    out, info = io.BytesIO(), PngInfo()
    info.add_text("Comment", fonts.notice(), zip=True)
    image.save(out, "PNG", compress_level=4, pnginfo=info)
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
    first = next(images)
    first.info["comment"] = fonts.notice()
    first.save(out, "GIF", save_all=True, append_images=images, duration=milliseconds, loop=0)
    return out.getvalue()


def _palette() -> list[str]:
    """Each colour, and the shades it takes at a smoothed edge."""
    shades = (d.tint(ink, shade / 12) for ink in LIGHT for shade in range(1, 12))
    # Pillow looks colours up coarsely, so a very pale shade would stand in for paper or a panel.
    colours = [*LIGHT, *(shade for shade in shades if min(bytes.fromhex(shade[1:])) < 236)]
    for ground in (LIGHT.best, LIGHT.lit, LIGHT.shared):
        colours += [d.tint(LIGHT.ink, shade / 5, ground) for shade in range(5)]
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
