"""Make sure that the browser tests have a Chromium: `python -m tests.browser.install`."""

import os
import shutil
import subprocess
import sys

from playwright.sync_api import Error, sync_playwright

from tests.browser.harness import launch


def works():
    with sync_playwright() as playwright:
        try:
            launch(playwright).close()
        except Error:
            return False
    return True


def installers():
    """Debian's package brings its own libraries, but only root can install it."""
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    if is_root and shutil.which("apt-get"):
        yield [["apt-get", "update"], ["apt-get", "install", "-y", "chromium"]]
    yield [[sys.executable, "-m", "playwright", "install", "chromium"]]
    yield [[sys.executable, "-m", "playwright", "install-deps", "chromium"]]


def main():
    for commands in installers():
        if works():
            return
        for command in commands:
            subprocess.run(command, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"})
    if not works():
        sys.exit("No Chromium could be installed. Name one in LCSVIZ_CHROMIUM.")


if __name__ == "__main__":
    main()
