"""JavaScript modules joined into one script, so that users need no build step."""

import re
from pathlib import Path

_IMPORT = re.compile(r'^import \{([^}]*)\} from "(\.[^"]+)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?(?:const|class|function\*?) (\w+))", re.MULTILINE)


def join_modules(entry: Path) -> str:
    """The entry module, after all that it imports. Each import keeps a scope of its own.

    Only `import { a, b as c } from "./relative/path.js";` and `export` before a declaration are
    understood. An `export default` of the entry stays; without one, this is a classic script.
    """
    numbers: dict[Path, int] = {}
    parts: list[str] = []

    def body(path: Path, importers: tuple[Path, ...]) -> str:
        if path in importers:
            raise ValueError(f"{path.name} imports itself, by way of {importers[-1].name}.")

        def link(match: re.Match[str]) -> str:
            other = (path.parent / match[2]).resolve()
            if other not in numbers:
                text = body(other, (*importers, path))
                names = ", ".join(name for _, name in _EXPORT.findall(text))
                text = _EXPORT.sub(r"\1", text)
                numbers[other] = number = len(numbers)
                parts.append(f"const ${number} = (() => {{\n{text}return {{ {names} }};\n}})();\n")
            return f"const {{{match[1].replace(' as ', ': ')}}} = ${numbers[other]};\n"

        return _IMPORT.sub(link, path.read_text(encoding="utf-8"))

    last = _EXPORT.sub(r"\1", body(entry.resolve(), ()))
    return "".join(parts) + last
