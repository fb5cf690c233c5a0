"""Data as text, for a page or a file."""

import hashlib
import json


def dump(data: object) -> str:
    """With every "<" escaped, the JSON is safe inside a script element."""
    return json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")


def fingerprint(text: str) -> str:
    return hashlib.blake2b(text.encode(errors="replace"), digest_size=6).hexdigest()
