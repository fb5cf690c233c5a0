"""The terms of glossary.md."""

import re
from functools import cache
from pathlib import Path


@cache
def glossary() -> dict[str, str]:
    """Each term with its definition, as plain text."""
    text = Path(__file__).with_name("glossary.md").read_text(encoding="utf-8")
    _, *parts = re.split(r"^## (.+)\n", text, flags=re.MULTILINE)
    return {
        term: " ".join(body.split()) for term, body in zip(parts[::2], parts[1::2], strict=True)
    }
