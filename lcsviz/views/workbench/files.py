"""What the workbench adds to the static course."""

from collections.abc import Callable
from importlib.metadata import distribution
from pathlib import Path
from typing import NamedTuple

from jinja2 import Environment

from lcsviz.formats.traces import MAX_TRACE_BYTES
from lcsviz.inputs import examples
from lcsviz.inputs.reader import FORMATS
from lcsviz.teaching.steps.recording import too_large
from lcsviz.views import sources
from lcsviz.views.course.files import dump
from lcsviz.views.figures import style
from lcsviz.views.scripts import join_modules
from lcsviz.views.workbench.packing import WEB, archive_parts
from lcsviz.views.workbench.runtime import PLOTLY, PRISM, PYODIDE, Runtime
from lcsviz.views.workbench.worker import USE_THE_APP

STARTERS = Path(__file__).with_name("starters")
_LOOKS = {
    "astar": style.ASTAR,
    "tdc": style.TDC,
    "running": style.TDC_RUNNING,
    "root": style.ROOT,
    "lcs": style.LOWER,
}


class Workbench(NamedTuple):
    markup: str
    css: str
    script: str
    """Defines the global `lcsvizWorkbench`. It is small: the runtime's parts load on first need."""
    parts: list[str]
    plotly: str
    licences: str


def build_workbench(runtime: Runtime, note: Callable[[str], None]) -> Workbench:
    """`note` is told what the person who builds it should know."""
    prism = b"".join(
        runtime[PRISM][f"components/prism-{name}.min.js"] + b"\n" for name in ("core", "python")
    )
    constants = {
        "worker": _source("worker.js"),
        "starters": {path.stem: path.read_text("utf-8") for path in sorted(STARTERS.iterdir())},
        "looks": {name: look._asdict() for name, look in _LOOKS.items()},
        "maxBytes": MAX_TRACE_BYTES,
        "useTheApp": USE_THE_APP,
    }
    script = (
        f"globalThis.Prism = {{ manual: true }};\n{prism.decode()}"
        f'(() => {{\n"use strict";\n{join_modules(WEB / "workbench.js")}'
        f"const constants = {dump(constants)};\n"
        "globalThis.lcsvizWorkbench = (root, host) => new Workbench(root, host, constants);\n"
        "})();\n"
    )
    page = Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    markup = page.from_string(_source("workbench.html")).render(
        examples={
            name: examples.title(name)
            for name in examples.names()
            if not too_large(examples.load(name))
        },
        formats=FORMATS,
        generator=sources.GENERATOR,
        exercises=sources.EXERCISES,
    )
    plotly = runtime[PLOTLY]["plotly-basic.min.js"].decode()
    parts = archive_parts(runtime[PYODIDE], note)
    return Workbench(markup, _source("workbench.css"), script, parts, plotly, _licences(runtime))


def _source(name: str) -> str:
    return (WEB / name).read_text(encoding="utf-8")


def _licences(runtime: Runtime) -> str:
    def installed(name: str) -> tuple[str, str]:
        package = distribution(name)
        texts = [
            file.read_text("utf-8")
            for file in package.files or ()
            if file.name.startswith("LICENSE") and ".dist-info" in file.parts[0]
        ]
        return f"data/runtime-*.js include {name} {package.version}", "\n".join(texts)

    fonts = Path(__file__).parents[1] / "export" / "dejavu" / "LICENSE.txt"
    notices = [
        (
            f"data/runtime-*.js include Pyodide {PYODIDE.version}",
            _source("pyodide.LICENSE.txt").replace("VERSION", PYODIDE.version),
        ),
        installed("networkx"),
        installed("pyvis"),
        ("data/runtime-*.js include the letter widths of DejaVu Sans", fonts.read_text("utf-8")),
        (f"data/plotly-*.js is {PLOTLY.spec}", runtime[PLOTLY]["LICENSE"].decode()),
        (f"data/workbench-*.js includes Prism {PRISM.version}", runtime[PRISM]["LICENSE"].decode()),
    ]
    return "".join(f"\n{'-' * 80}\n{what}.\n\n{text.strip()}\n" for what, text in notices)
