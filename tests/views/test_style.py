import pytest

from lcsviz.views import style


def luminance(colour):
    parts = (value / 255 for value in bytes.fromhex(colour[1:]))
    linear = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in parts)
    return sum(c * weight for c, weight in zip(linear, (0.2126, 0.7152, 0.0722), strict=True))


def contrast(palette, *names):
    darker, lighter = sorted(luminance(getattr(palette, name)) for name in names)
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("palette", [style.LIGHT, style.DARK], ids=["light", "dark"])
def test_text_and_marks_have_aa_contrast(palette):
    for ground in "paper", "panel", "lit", "shared":
        for ink in "ink", "muted", "open", "merge", "collect", "long", "absorb":
            assert contrast(palette, ink, ground) >= 4.5, (ink, ground)
    for ground in "paper", "panel":
        assert min(contrast(palette, mark, ground) for mark in ("active", "arc")) >= 3
