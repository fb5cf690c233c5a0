"""Where the app's files are, in a checkout and in an installed wheel; and writing a user's."""

from pathlib import Path

from lcsviz.model.errors import InputError

PACKAGE = Path(__file__).resolve().parent.parent
APP_ROOT = PACKAGE / "_app" if (PACKAGE / "_app").is_dir() else PACKAGE.parent
EXAMPLES = APP_ROOT / "examples"


def write_file(path: Path, content: str | bytes) -> None:
    try:
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
