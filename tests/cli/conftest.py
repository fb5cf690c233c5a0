import pytest

from lcsviz.cli import main


@pytest.fixture
def lcsviz(capsys):
    """Runs a command in this process; gives its exit code, stdout and stderr."""

    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return (code, *capsys.readouterr())

    return run
