"""The settings' flags, and the Settings that they give."""

import math
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import replace
from itertools import product
from typing import Any

from lcsviz.cli import values
from lcsviz.cli.output import tell
from lcsviz.model.errors import InputError
from lcsviz.model.methods import METHODS
from lcsviz.model.settings import LABELINGS, PARAMETERS, Settings

_LISTS = ("method", "phi", "beta", "labeling", "k")
_SWITCHES = {"complete": "complete", "dominance": "no-dominance", "absorption": "no-absorption"}
_MAX_GRID = 100_000


def add_settings(
    parser: ArgumentParser, defaults: Settings, methods: tuple[str, ...], grid: bool = False
) -> None:
    """With `grid`, each flag takes several values. Every flag gives a list, empty if left out."""
    note = "A flag takes several values with commas between them, as in --phi 100,1000."
    group = parser.add_argument_group("settings", note if grid else None)
    flags: tuple[tuple[str, Callable[[str], Any], str], ...] = (
        ("method", values.choice(*methods), "|".join(methods)),
        ("phi", values.limit, "N|none"),
        ("beta", values.limit, "N|none"),
        ("labeling", values.choice(*LABELINGS), "|".join(LABELINGS)),
        ("k", values.whole(), "N"),
    )
    for name, parse, metavar in flags:
        group.add_argument(
            f"--{name}",
            type=values.several(parse) if grid else _as_list(parse),
            action="extend",
            default=[],
            metavar=metavar,
            help=f"{PARAMETERS[name].help} (default: {getattr(defaults, name)})",
        )
    for name, flag in _SWITCHES.items():
        summary = "Switch this off: " * (flag != name) + PARAMETERS[name].help
        group.add_argument(f"--{flag}", action="store_true", help=summary)
    parser.set_defaults(defaults=defaults)


def _as_list(parse: Callable[[str], Any]) -> Callable[[str], list[Any]]:
    return lambda text: [parse(text)]


def one(arguments: Namespace) -> Settings:
    """The settings of one run. The last of a repeated flag counts."""
    given = {name: listed[-1] for name in _LISTS if (listed := getattr(arguments, name))}
    settings = replace(_with_switches(arguments), **given)
    _note_unused(arguments, [settings])
    return settings


def grid(arguments: Namespace) -> list[Settings]:
    """Every combination of the flags' values."""
    base = _with_switches(arguments)
    axes = [getattr(arguments, name) or [getattr(base, name)] for name in _LISTS]
    if math.prod(map(len, axes)) > _MAX_GRID:
        raise InputError(f"The grid has more settings than the limit of {_MAX_GRID:,}.")
    points = [replace(base, **dict(zip(_LISTS, point, strict=True))) for point in product(*axes)]
    _note_unused(arguments, points)
    return points


def _with_switches(arguments: Namespace) -> Settings:
    return replace(
        arguments.defaults,
        complete=arguments.complete,
        dominance=not arguments.no_dominance,
        absorption=not arguments.no_absorption,
    )


def _note_unused(arguments: Namespace, runs: list[Settings]) -> None:
    """`--beta 100` without `--method tdc` would otherwise pass for a TDC run."""
    methods = {settings.method for settings in runs}
    read = {name for method in methods & METHODS.keys() for name in METHODS[method].reads}
    for name in PARAMETERS:
        flag = _SWITCHES.get(name, name)
        if name not in (*read, "method") and getattr(arguments, flag.replace("-", "_")):
            tell(f"note: --{flag} has no effect with --method {','.join(sorted(methods))}.")
