"""A page of our own inside a notebook."""

from html import escape


def framed(page: str, title: str, height: int) -> str:
    """In a frame, which keeps its styles and keys apart from the notebook's."""
    return (
        f'<iframe title="{escape(title)}" srcdoc="{escape(page)}" '
        f'width="100%" height="{height}" frameborder="0" allowfullscreen></iframe>'
    )
