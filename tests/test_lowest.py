"""`make lowest` needs the package index. These tests keep it whole between its runs."""

import shlex

from packaging.requirements import Requirement

from lcsviz.cli.parser import COMMANDS, parse
from tests import lowest


def test_every_requirement_has_a_floor():
    for line in lowest.floors():
        assert "==" in {each.operator for each in Requirement(line).specifier}, line


def test_every_command_is_run():
    assert {parse(shlex.split(line)).command for line in lowest.COMMANDS} == set(COMMANDS) - {"app"}
