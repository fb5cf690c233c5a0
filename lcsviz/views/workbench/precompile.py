"""Run inside Pyodide, by `packing`: write the bytecode of each module that a first run imports.

Only the Python that reads bytecode can write it. With it, a browser starts in half the time.
"""

import importlib.util
import marshal
import sys
from pathlib import Path
from typing import Any

UNCHECKED = (1).to_bytes(4, "little") + bytes(8)
"""The flags and hash of a .pyc file that is never compared with its source (PEP 552)."""


def write_bytecode(folder: str) -> None:
    from lcsviz.views.workbench.worker import answer

    answer("session", '{"type": "read", "text": "ABCDBA, ACBDBA"}', print)
    for module in list(sys.modules.values()):
        spec: Any = getattr(module, "__spec__", None)
        if spec and (spec.origin or "").endswith(".py"):
            code = marshal.dumps(spec.loader.get_code(spec.name))
            target = Path(folder, spec.origin.lstrip("/") + "c")
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(importlib.util.MAGIC_NUMBER + UNCHECKED + code)
