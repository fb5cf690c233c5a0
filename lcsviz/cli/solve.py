"""`lcsviz solve`."""

from argparse import ArgumentParser, Namespace
from functools import partial

from lcsviz import api
from lcsviz.cli import running, source


def add_flags(parser: ArgumentParser) -> None:
    source.add_file(parser)
    running.add_limits(parser, time_limit=10, threads=2)
    running.add_json(parser)


def run(arguments: Namespace) -> int:
    instance = source.read(arguments)
    run = partial(api.solve, instance, **running.limits(arguments))
    result, code = running.run(run, partial(running.bound_only, instance, None), arguments)
    running.show(result, arguments)
    return code
