"""Run inside Pyodide, by `packing`: write the bytecode of each module that a first run imports.

Only the Python that reads bytecode can write it. With it, a browser starts in half the time.
"""

import importlib.util
import marshal
import sys
from pathlib import Path

UNCHECKED = (1).to_bytes(4, "little") + bytes(8)
"""The flags and hash of a .pyc file that is never compared with its source (PEP 552)."""


def write_bytecode(folder: str) -> None:
    from lcsviz.views.workbench.worker import answer

    answer("session", '{"type": "open", "query": ""}', print)
    for name, module in list(sys.modules.items()):
        path = getattr(module, "__file__", None) or ""
        loader = getattr(module, "__loader__", None)
        if path.endswith(".py") and (code := loader and loader.get_code(name)):
            target = Path(folder, path.lstrip("/") + "c")
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(importlib.util.MAGIC_NUMBER + UNCHECKED + marshal.dumps(code))
