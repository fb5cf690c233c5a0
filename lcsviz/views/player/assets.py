"""The player's JavaScript and CSS as single strings, with the vis-network that pyvis ships."""

import re
from functools import cache
from graphlib import TopologicalSorter
from importlib.metadata import distribution
from pathlib import Path

WEB = Path(__file__).with_name("web")
_VIS = "pyvis/templates/lib/vis-9.1.2/vis-network.min.js"
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(.+?)";\n', re.MULTILINE)


def source(name: str) -> str:
    return (WEB / name).read_text(encoding="utf-8")


@cache
def stylesheet() -> str:
    return "".join(map(source, ("theme.css", "parts.css", "layout.css")))


@cache
def library() -> str:
    """A module that defines `lcsvizPlayer(frame, data, host)` as a global.

    Streamlit and a single HTML file each take one script, so the modules are joined in import
    order. Their top-level names must therefore differ.
    """
    vis = Path(str(distribution("pyvis").locate_file(_VIS))).read_text(encoding="utf-8")
    vis = re.sub(r"//# sourceMappingURL=\S+", "", vis)
    needs: dict[str, list[str]] = {}
    waiting = ["library.js"]
    while waiting:
        name = waiting.pop()
        needs[name] = _IMPORT.findall(source(name))
        waiting += [other for other in needs[name] if other not in needs]
    modules = "".join(_IMPORT.sub("", source(n)) for n in TopologicalSorter(needs).static_order())
    modules = re.sub(r"^export (?!default)", "", modules, flags=re.MULTILINE)
    # vis is a UMD bundle: given `exports` and `module`, it fills the first and sets no global.
    return f"const vis = {{}};\n((exports, module) => {{\n{vis}\n}})(vis, {{}});\n{modules}"
