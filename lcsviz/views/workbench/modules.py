"""The Python files that the worker can import: lcsviz, pyvis, and the part of networkx in use."""

import ast
import importlib
from collections.abc import Iterable, Iterator
from importlib.util import find_spec
from pathlib import Path

from lcsviz.inputs import examples
from lcsviz.model.paths import EXAMPLES, PACKAGE

Files = dict[str, bytes]

_DATA = (".py", ".md", ".json")
_ON_DEMAND = ("algorithms", "drawing", "generators", "linalg", "readwrite")
"""networkx imports all of these as it starts, which takes a browser a second and a half."""
_LOOK_UP = '''"""Added by lcsviz: networkx's functions, each imported when it is first used."""
from importlib import import_module
HOMES = {homes!r}
def __getattr__(name):
    if name not in HOMES:
        raise AttributeError(f"This copy of networkx has no {{name}}.")
    return getattr(import_module(HOMES[name]), name)
'''
_USE_LOOK_UP = b"\nfrom networkx._on_demand import __getattr__\n"
_STAND_INS = {
    "IPython/__init__.py": b"",
    "IPython/display.py": b"IFrame = None\n",
    "jsonpickle.py": b"",
    "jinja2.py": b"Environment = FileSystemLoader = lambda *arguments, **options: None\n",
}
"""pyvis imports these to write HTML, which the workbench never asks of it."""


def python_files() -> Files:
    """By their paths below one folder on `sys.path`."""
    own = _files(PACKAGE, (path for path in PACKAGE.rglob("*") if path.suffix in _DATA))
    own = {name: data for name, data in own.items() if not name.startswith("lcsviz/_app/")}
    shown = {
        f"{EXAMPLES.name}/{path.name}": path.read_bytes()
        for path in map(examples.file_of, examples.names())
    }
    pyvis = _folder("pyvis")
    users = [data for name, data in own.items() if name.endswith(".py")]
    return _networkx(users) | _files(pyvis, pyvis.glob("*.py")) | _STAND_INS | own | shown


def _folder(package: str) -> Path:
    spec = find_spec(package)
    assert spec is not None and spec.origin is not None
    return Path(spec.origin).parent


def _files(package: Path, paths: Iterable[Path]) -> Files:
    return {
        path.relative_to(package.parent).as_posix(): path.read_bytes() for path in sorted(paths)
    }


def _networkx(users: list[bytes]) -> Files:
    """Its graph classes, and each module that `users` reach by any chain of names."""
    root = _folder("networkx")
    modules = _files(root, (path for path in root.rglob("*.py") if "tests" not in path.parts[-2:]))
    later = tuple(f"networkx/{name}/" for name in _ON_DEMAND)
    files = {name: data for name, data in modules.items() if not name.startswith(later)}
    files.pop("networkx/conftest.py", None)
    homes: dict[str, str] = {}
    unread = [*users, *files.values()]
    while unread:
        for name, home in _names_used(unread.pop()):
            path = home.replace(".", "/") + ".py"
            if path.startswith(later) and path in modules:
                homes[name] = home
                if path not in files:
                    files[path] = modules[path]
                    unread.append(modules[path])
    packages = [name for name in modules if name.startswith(later) and name.endswith("__init__.py")]
    files |= dict.fromkeys(packages, _USE_LOOK_UP)
    files["networkx/__init__.py"] += _USE_LOOK_UP
    files["networkx/_on_demand.py"] = _LOOK_UP.format(homes=dict(sorted(homes.items()))).encode()
    return dict(sorted(files.items()))


def _names_used(source: bytes) -> Iterator[tuple[str, str]]:
    """Each name that the source takes from networkx, with the module that defines it."""
    for node in ast.walk(ast.parse(source)) if b"networkx" in source else ():
        match node:
            case ast.Attribute(ast.Name("nx"), name):
                module, names = "networkx", [name]
            case ast.ImportFrom(str(module), aliases) if module.startswith("networkx"):
                names = [alias.name for alias in aliases]
            case _:
                continue
        for name in names:
            found = getattr(importlib.import_module(module), name, None)
            yield name, getattr(found, "__module__", None) or ""
