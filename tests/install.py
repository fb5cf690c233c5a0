"""Install the programs that the tests drive: `python -m tests.install`.

Chromium is required. Tests that need one of the others skip without it, except under CI.
"""

import os
import shutil
import subprocess
import sys

from playwright.sync_api import Error, sync_playwright

from tests.browser.harness import launch


def has_chromium():
    with sync_playwright() as playwright:
        try:
            launch(playwright).close()
        except Error:
            return False
    return True


def has_tex():
    files = ("standalone.cls", "beamer.cls", "tikz.sty")
    return bool(shutil.which("pdflatex")) and not any(
        subprocess.run(["kpsewhich", name], capture_output=True).returncode for name in files
    )


DEBIAN_PACKAGES = {
    "chromium": has_chromium,
    "firefox-esr": lambda: shutil.which("firefox-esr") or shutil.which("firefox"),
    "nginx-light": lambda: shutil.which("nginx") or shutil.which("/usr/sbin/nginx"),
    "texlive-latex-extra": has_tex,
}


def missing():
    return [package for package, present in DEBIAN_PACKAGES.items() if not present()]


def run(*command):
    subprocess.run(command, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"})


def main():
    wanted = missing()
    if wanted and hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("apt-get"):
        run("apt-get", "update")
        run("apt-get", "install", "-y", "--no-install-recommends", "fonts-dejavu-core", *wanted)
        wanted = missing()
    for step in ("install", "install-deps"):
        if "chromium" in wanted:
            run(sys.executable, "-m", "playwright", step, "chromium")
            wanted = missing()
    if "chromium" in wanted:
        sys.exit("No Chromium could be installed. Name one in LCSVIZ_CHROMIUM.")
    if wanted:
        message = f"Some tests need these Debian packages, or their like: {', '.join(wanted)}."
        if os.environ.get("CI"):
            sys.exit(message)
        print(message)


if __name__ == "__main__":
    main()
