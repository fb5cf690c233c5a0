"""The player's JavaScript and CSS as single strings, with the vis-network that pyvis ships."""

import re
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

from lcsviz.views import style
from lcsviz.views.scripts import join_modules

WEB = Path(__file__).with_name("web")
_VIS = "pyvis/templates/lib/vis-9.1.2/vis-network.min.js"


def source(name: str) -> str:
    return (WEB / name).read_text(encoding="utf-8")


def vis_notice() -> str:
    """The licence notice that must go wherever vis-network does. `library` starts with it."""
    return WEB.with_name("vis-network.LICENSE.txt").read_text(encoding="utf-8")


@cache
def stylesheet() -> str:
    sheets = ["theme.css", "parts.css", "layout.css"]  # the others build on these
    sheets += sorted({path.name for path in WEB.glob("*.css")}.difference(sheets))
    return style.css_colours(".player") + "".join(map(source, sheets))


@cache
def library() -> str:
    """A classic script that defines the globals `lcsvizPlayer(frame, data, host)` and
    `lcsvizPage`. It is a valid module too."""
    vis = Path(str(distribution("pyvis").locate_file(_VIS))).read_text(encoding="utf-8")
    vis = re.sub(r"//# sourceMappingURL=\S+", "", vis)
    # vis is a UMD bundle: given `exports` and `module`, it fills the first and sets no global.
    return (
        f'/*!\n{vis_notice()}*/\n(() => {{\n"use strict";\n'
        f"const vis = {{}};\n((exports, module) => {{\n{vis}\n}})(vis, {{}});\n"
        f"{join_modules(WEB / 'library.js')}}})();\n"
    )
