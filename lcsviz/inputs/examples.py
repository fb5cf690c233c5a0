"""The files in examples/. An example's name is its file's stem; a first comment is its title.

A further comment, "opens with: phi=4&mode=compiler", gives its settings as a link would.
"""

from functools import lru_cache
from itertools import takewhile
from pathlib import Path
from urllib.parse import parse_qsl

from lcsviz.inputs.reader import read
from lcsviz.inputs.wording import quote
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.paths import EXAMPLES

_SETTINGS = "opens with:"
_COMMENT_NOTES = ("Skipped comments", "Skipped text above", "Skipped text before")


def _files() -> dict[str, Path]:
    return _files_in(EXAMPLES, EXAMPLES.stat().st_mtime_ns if EXAMPLES.is_dir() else 0)


@lru_cache(maxsize=1)
def _files_in(folder: Path, _modified: int) -> dict[str, Path]:
    return {
        Path(path.name.removesuffix(".gz")).stem: path
        for path in sorted(folder.glob("[!.]*"))
        if path.is_file() and path.suffix not in (".md", ".ipynb")
    }


def file_of(name: str) -> Path:
    files = _files()
    if not isinstance(name, str) or name not in files:
        raise InputError(
            f"There is no example named {quote(str(name))}. The names are {', '.join(files)}."
        )
    return files[name]


def _comments(path: Path) -> list[str]:
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        lines = file.read(2000).splitlines()
    return [line[2:].strip() for line in takewhile(lambda s: s.startswith(("# ", "; ")), lines)]


def _heading(path: Path) -> str:
    return next((line[:200] for line in _comments(path) if not line.startswith(_SETTINGS)), "")


@lru_cache(maxsize=64)
def _read(path: Path, _modified: int) -> Instance:
    found = read(path)
    titled = bool(_comments(path))
    notes = [note for note in found.warnings if not (titled and note.startswith(_COMMENT_NOTES))]
    name = Path(path.name.removesuffix(".gz")).stem
    return Instance(found.stored, name=name, format=found.format, ids=found.ids, warnings=notes)


def names() -> list[str]:
    """Every example that reads, from the fewest letters to the most."""
    sizes = {}
    for name, path in _files().items():
        try:
            sizes[name] = sum(_read(path, path.stat().st_mtime_ns).lengths)
        except InputError:
            continue  # a stray file must not take the app down; `load` says what is wrong with it
    return sorted(sizes, key=sizes.__getitem__)


def load(name: str) -> Instance:
    """An example that comes with lcsviz, such as "paper". `lcsviz examples` lists them."""
    path = file_of(name)
    return _read(path, path.stat().st_mtime_ns)


def title(name: str) -> str:
    return _heading(file_of(name)) or name.replace("_", " ").replace("-", " ")


def query(name: str) -> dict[str, str]:
    """The settings that the example opens with on the Step page, as a link's parameters."""
    lines = [line for line in _comments(file_of(name)) if line.startswith(_SETTINGS)]
    return dict(parse_qsl(lines[0].removeprefix(_SETTINGS).strip())) if lines else {}
