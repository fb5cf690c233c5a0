"""Rules about the project as a whole."""

import ast
import doctest
import importlib
import re
from pathlib import Path

import networkx as nx
import pytest
from packaging.requirements import Requirement

import lcsviz
from tests import platforms

ROOT = Path(__file__).parents[1]
SOURCES = sorted((ROOT / "lcsviz").rglob("*.py"))
LAYERS = [
    "model",
    "inputs",
    "formats",
    "textbook",
    "native",
    "engine",
    "solver",
    "runs",
    "server",
    "experiments",
    "teaching",
    "views",
    "ui",
]


def module_name(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts)


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def rank(module):
    package = module.split(".")[1]
    return LAYERS.index(package) if package in LAYERS else len(LAYERS)


def test_imports_point_up_and_only_ui_imports_streamlit():
    wrong = [
        (own, other)
        for path in SOURCES
        for own in [module_name(path)]
        for other in imports(path)
        if (other.startswith("lcsviz.") and rank(other) > rank(own))
        or (
            other.split(".")[0] == "streamlit"
            and not own.startswith(("lcsviz.ui.", "lcsviz.cli.app"))
        )
    ]
    assert wrong == []


def test_no_modules_import_each_other_in_a_circle():
    """Late imports count. Importing `a.b` runs `a` too, unless the importer lies within `a`."""
    modules = {module_name(path).removesuffix(".__init__"): path for path in SOURCES}
    graph = nx.DiGraph()
    for own, path in modules.items():
        for other in imports(path):
            other = other if other in modules else other.rpartition(".")[0]
            parents = [name for name in modules if other.startswith(f"{name}.")]
            run = [other, *(name for name in parents if not f"{own}.".startswith(f"{name}."))]
            graph.add_edges_from((own, name) for name in run if name in modules and name != own)
    assert [sorted(c) for c in nx.strongly_connected_components(graph) if len(c) > 1] == []


@pytest.mark.parametrize(
    "name", [module_name(path) for path in SOURCES if ">>> " in path.read_text(encoding="utf-8")]
)
def test_the_examples_in_docstrings_run(name):
    assert doctest.testmod(importlib.import_module(name)).failed == 0


def test_links_between_the_docs_lead_somewhere():
    broken = []
    for page in [*ROOT.glob("*.md"), *(ROOT / "docs").glob("*.md")]:
        for link in re.findall(r"\]\((?!http)([^)]+)\)", page.read_text(encoding="utf-8")):
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            if not target.exists():
                broken.append((page.name, link))
            elif anchor:
                titles = re.findall(r"^#+ (.+)", target.read_text(encoding="utf-8"), re.MULTILINE)
                if anchor not in [
                    re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles
                ]:
                    broken.append((page.name, link))
    assert broken == []


@pytest.mark.parametrize("platform", platforms.PLATFORMS)
def test_each_platform_gets_one_numba_and_intel_macs_one_with_wheels(platform):
    [numba] = [line for line in platforms.requirements(platform) if line.startswith("numba")]
    assert Requirement(numba).specifier.contains("0.63.0") != platform.endswith("x86_64")


def test_the_changelog_starts_with_this_version():
    text = (ROOT / "CHANGELOG.md").read_text(encoding="utf-8")
    assert re.findall(r"^## (.+)", text, re.MULTILINE)[0] == lcsviz.__version__
