"""The wheel, installed outside the checkout, with this environment's dependencies."""

import os
import re
import shlex
import subprocess
import sys
import sysconfig
import tomllib
import venv
from pathlib import Path

import psutil
import pytest
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from lcsviz import __version__
from lcsviz.cli.parser import parse
from lcsviz.model.paths import APP_ROOT
from tests.cli.shell import free_port, started

pytestmark = pytest.mark.slow

ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}

# Stops, and writes down, any attempt to reach another machine.
GUARD = """
import sys

def guard(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo"):
        host = arguments[1][0] if event == "socket.connect" else arguments[0]
        if host not in ("127.0.0.1", "localhost", "::1", None):
            with open({log!r}, "a") as log:
                print(host, file=log)
            raise OSError("outside request")

sys.addaudithook(guard)
"""


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("installed")


@pytest.fixture(scope="module")
def command(home):
    def python(*arguments):
        subprocess.run([sys.executable, "-m", *map(str, arguments)], check=True, env=ENVIRONMENT)

    python("build", "--wheel", "--no-isolation", "--outdir", home, APP_ROOT)
    venv.create(home / "env", symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", vars={"base": home / "env", "platbase": home / "env"})
    (wheel,) = home.glob(f"lcsviz-{__version__}-*.whl")
    offline = ("--no-deps", "--no-index", "--no-compile", "--disable-pip-version-check")
    python("pip", "--python", home / "env", "install", *offline, wheel)
    packages = Path(paths["purelib"])
    (packages / "guard.py").write_text(GUARD.format(log=str(home / "outside.log")), "utf-8")
    (packages / "borrowed.pth").write_text(f"{sysconfig.get_path('purelib')}\nimport guard\n")
    return [str(Path(paths["scripts"]) / "lcsviz")]


def commands_in(page):
    """Each command that stands on a line of its own. A synopsis, with [ ] or FILE, is none."""
    lines = re.findall(r"^(?:    |\$ )(?:\w+=\S+ )*lcsviz (.*)", page, re.MULTILINE)
    commands = [shlex.split(line, comments=True) for line in lines]
    synopsis = re.compile(r"\[-|\[[a-z]+\]|\b(?:FILES?|FOLDER|OUT)\b")
    return [words for words in commands if not synopsis.search(" ".join(words))]


def test_the_manual_s_commands_and_programs_run_in_an_empty_folder(command, home, tmp_path):
    """Only the docs, and not the README, may speak of the reader's own files."""

    def run(*words):
        done = subprocess.run(words, env=ENVIRONMENT, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, (words, done.stderr)
        if "--out" in words:
            assert (tmp_path / words[words.index("--out") + 1]).exists()
        else:
            assert done.stdout or "-c" in words

    seen = []
    for path in (APP_ROOT / "README.md", *sorted((APP_ROOT / "docs").glob("*.md"))):
        page = path.read_text("utf-8")
        for words in commands_in(page):
            flags = vars(parse(words))
            if words in seen or words[0] == "app" or flags.get("scheduler"):
                continue  # these have tests of their own
            seen.append(words)
            shorter = ["--time-limit", "0.2"] * ("time_limit" in flags)
            run(*command, *words, *shorter, *["--topics", "expand"] * ("topics" in flags))
        if programs := re.findall(r"^```python\n(.*?)^```", page, re.MULTILINE | re.DOTALL):
            program = re.sub(r"time_limit=[0-9.]+", "time_limit=0.2", "".join(programs))
            run(str(Path(command[0]).with_name("python")), "-c", f"import lcsviz\n{program}")
        for folder in ("instances", "my-lessons", "hand-ins"):
            (tmp_path / folder).mkdir(exist_ok=True)
        for name, copy in (
            ("lesson-v2.md", "my-lessons/mine.md"),
            ("hand-in-v1.json", "hand-ins/a.json"),
        ):
            (tmp_path / copy).write_bytes((APP_ROOT / "tests" / "fixtures" / name).read_bytes())
        (tmp_path / "class.csv").write_text("id\n1001\n1002\n")
        for name in ("strings.fasta", "human.fasta", "mouse.fasta", "instances/one.fasta"):
            (tmp_path / name).write_text(">a\nABCDBA\n>b\nACBDBA\n>c\nABDCBA\n")
    assert {"compile", "solve", "trace", "examples"} <= {words[0] for words in seen}
    assert not (home / "outside.log").exists()


def visit(url):
    """The messages of a visitor's first page."""
    with connect(url, subprotocols=["streamlit"], max_size=None, proxy=None) as stream:
        stream.send(BackMsg(rerun_script={"query_string": ""}).SerializeToString())
        while True:
            message = ForwardMsg.FromString(stream.recv(timeout=120))
            if message.WhichOneof("type") == "script_finished":
                return
            yield message


def test_the_installed_app_serves_its_themed_page_and_asks_nothing_outside(command, home):
    port = free_port()
    url = f"ws://127.0.0.1:{port}/_stcore/stream"
    options = {"command": command, "env": ENVIRONMENT, "cwd": home, "stderr": None}
    with started("app", "--port", port, **options) as server:
        assert f"http://127.0.0.1:{port}".encode() in server.stdout.readline()
        messages = list(visit(url))
        with pytest.raises(InvalidStatus):  # checking an origin makes Streamlit look up addresses
            connect(url, origin="http://elsewhere.invalid", proxy=None).close()
        sockets = psutil.Process(server.pid).net_connections()
    assert {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
    session = next(message.new_session for message in messages if message.HasField("new_session"))
    config = tomllib.loads((APP_ROOT / ".streamlit" / "config.toml").read_text("utf-8"))
    assert session.custom_theme.light.primary_color == config["theme"]["light"]["primaryColor"]
    assert Path(session.main_script_path).resolve().is_relative_to(home.resolve())
    assert not session.config.gather_usage_stats
    elements = [message.delta.new_element for message in messages if message.HasField("delta")]
    assert elements
    assert not [element.exception for element in elements if element.HasField("exception")]
    assert not (home / "outside.log").exists()
