"""The files in examples/. An example's name is its file's stem; a first comment is its title."""

from functools import lru_cache
from pathlib import Path

from lcsviz.inputs.reader import read
from lcsviz.inputs.wording import quote
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.paths import EXAMPLES

_COMMENT_NOTES = ("Skipped comments", "Skipped text above", "Skipped text before")


def _files() -> dict[str, Path]:
    return {
        Path(path.name.removesuffix(".gz")).stem: path
        for path in sorted(EXAMPLES.glob("[!.]*"))
        if path.is_file() and path.suffix != ".md"
    }


def _file(name: str) -> Path:
    files = _files()
    if name not in files:
        raise InputError(f"There is no example named {quote(str(name))}.")
    return files[name]


def _heading(path: Path) -> str:
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        first = file.readline(200)
    return first[2:].strip() if first.startswith(("# ", "; ")) else ""


@lru_cache(maxsize=64)
def _read(path: Path, _modified: int) -> Instance:
    found = read(path)
    titled = bool(_heading(path))
    notes = [note for note in found.warnings if not (titled and note.startswith(_COMMENT_NOTES))]
    name = Path(path.name.removesuffix(".gz")).stem
    return Instance(found.strings, name=name, format=found.format, ids=found.ids, warnings=notes)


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
    path = _file(name)
    return _read(path, path.stat().st_mtime_ns)


def title(name: str) -> str:
    return _heading(_file(name)) or name.replace("_", " ").replace("-", " ")
