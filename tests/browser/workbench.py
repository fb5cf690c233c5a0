"""A course with the workbench, and a static host for it. Shared by the tests and the benchmark."""

import os
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from unittest.mock import patch

from filelock import FileLock

from lcsviz.cli import main
from lcsviz.inputs import examples
from lcsviz.teaching.lessons.library import lesson_files
from lcsviz.views.course import site

FRAME = """<!doctype html><title>A platform</title><body style="margin: 0">
<iframe title="Course" sandbox="allow-scripts" src="index.html#workbench"
        style="display: block; width: 100%; height: 100vh; border: 0"></iframe>"""
SHOW_ORIGIN = """from pyodide.ffi import to_js
raise ValueError("origin " + to_js([]).constructor.constructor("return origin")())"""
"""A student's code that reports its worker's origin."""


def build(out, *flags):
    """The real command, on one lesson and one example, which need no wait for numba."""
    lessons = dict(list(lesson_files().items())[:1])
    few = SimpleNamespace(**vars(examples) | {"names": lambda: ["paper"]})
    with (
        patch.object(site, "examples", few),
        patch("lcsviz.cli.course.lesson_files", lambda _: lessons),
    ):
        assert main(["course", "--out", str(out), "--exercises", "1", *flags]) == 0
    return out


def workbench_site(tmp_path_factory):
    """Built once in a session, however many processes that has."""
    base = tmp_path_factory.getbasetemp()
    out = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "a workbench"
    with FileLock(f"{out}.lock"):
        if not (out / "frame.html").exists():
            (build(out, "--workbench") / "frame.html").write_text(FRAME)
    return out


def framed(url):
    return f"{url}/frame.html"


@contextmanager
def hosted(folder, policy=None):
    """Serves the folder on loopback, with this Content-Security-Policy; yields its URL."""

    class Handler(SimpleHTTPRequestHandler):
        def end_headers(self):
            if policy:
                self.send_header("Content-Security-Policy", policy)
            super().end_headers()

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
