"""Check that wheels resolve for students' laptops: `python -m tests.platforms`.

It asks the package index, so it is no part of the test suite. It runs nothing on those systems.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from packaging.requirements import Requirement

REQUIREMENTS = Path(__file__).parents[1] / "requirements.txt"
PYTHONS = ("3.11", "3.13")
PLATFORMS = {
    "win_amd64": {"sys_platform": "win32", "platform_machine": "AMD64"},
    "macosx_14_0_arm64": {"sys_platform": "darwin", "platform_machine": "arm64"},
    "macosx_13_0_x86_64": {"sys_platform": "darwin", "platform_machine": "x86_64"},
}


def requirements(platform):
    """pip would judge the markers by this machine, whatever `--platform` says."""
    lines = (line.partition("#")[0].strip() for line in REQUIREMENTS.read_text().splitlines())
    return [
        f"{each.name}{each.specifier}"
        for each in map(Requirement, filter(None, lines))
        if each.marker is None or each.marker.evaluate(PLATFORMS[platform])
    ]


def main():
    failed = False
    for platform in PLATFORMS:
        for python in PYTHONS:
            with tempfile.TemporaryDirectory() as target:
                command = [sys.executable, "-m", "pip", "install", "--dry-run", "--target", target]
                command += ["--only-binary=:all:", "--platform", platform]
                command += ["--python-version", python, *requirements(platform)]
                done = subprocess.run(command, capture_output=True, text=True)
            failed |= done.returncode != 0
            numba = [word for word in done.stdout.split() if word.startswith("numba-")][-1:]
            errors = [line for line in done.stderr.splitlines() if line.startswith("ERROR")]
            print(platform, python, *(errors[-1:] or ["resolves, with", *numba]), flush=True)
    sys.exit(failed)


if __name__ == "__main__":
    main()
