"""From the settings' flags to Settings."""

import math
from argparse import Namespace
from dataclasses import replace
from itertools import product

from lcsviz.cli.output import tell
from lcsviz.model.errors import InputError
from lcsviz.model.settings import Settings

_LISTS = ("method", "phi", "beta", "labeling", "k")
_ASTAR_ONLY = ("phi", "labeling", "k", "complete", "no_absorption")
_MAX_GRID = 100_000


def one(arguments: Namespace) -> Settings:
    """The settings of one run. The last of a repeated flag counts."""
    given = {name: values[-1] for name in _LISTS if (values := getattr(arguments, name))}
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
    unused = list(_ASTAR_ONLY) if "astar" not in methods else ["beta"] * (methods == {"astar"})
    for name in unused:
        if getattr(arguments, name):
            flag = name.replace("_", "-")
            tell(f"note: --{flag} has no effect with --method {','.join(sorted(methods))}.")
