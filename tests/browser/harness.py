"""Start the app and a browser on this machine. Shared by the browser tests and benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def listening(command, port, env=None, stdout=subprocess.DEVNULL):
    """Runs a server until the block ends; yields its process once it answers on `port`."""
    server = subprocess.Popen(command, cwd=ROOT, env=os.environ | (env or {}), stdout=stdout)
    try:
        for _ in range(1_200):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            assert server.poll() is None, "the server stopped while starting"
            time.sleep(0.05)
        yield server
    finally:
        server.terminate()
        try:
            server.wait(15)
        except subprocess.TimeoutExpired:
            server.kill()


def app_command(port, *flags):
    return [sys.executable, "-m", "lcsviz", "app", "--no-browser", "--port", str(port), *flags]


@contextmanager
def serve(env=None):
    """`streamlit run app.py` on a free loopback port, with a store of its own; yields its URL."""
    port = free_port()
    command = [sys.executable, "-m", "streamlit", "run", "app.py", f"--server.port={port}"]
    command += ["--server.headless=true", "--server.fileWatcherType=none"]
    with (
        tempfile.TemporaryDirectory() as store,
        listening(command, port, {"LCSVIZ_STORE": store} | (env or {})),
    ):
        yield f"http://127.0.0.1:{port}"


def launch(playwright):
    """The system's Chromium if there is one, or else Playwright's own."""
    path = os.environ.get("LCSVIZ_CHROMIUM") or shutil.which("chromium")
    return playwright.chromium.launch(executable_path=path, args=["--disable-quic"])
