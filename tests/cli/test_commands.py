import gzip
import json
import os
import signal
import socket
import subprocess

import networkx as nx
import pytest

from lcsviz import __version__, example
from lcsviz.cli import settings
from lcsviz.cli.parser import parse
from lcsviz.cli.running import bound_only
from lcsviz.formats.results import result_from_dict
from lcsviz.model.control import Progress
from lcsviz.model.instance import Instance
from lcsviz.model.paths import EXAMPLES
from lcsviz.model.settings import Settings
from lcsviz.model.words import is_common_subsequence
from tests.cli.shell import ENVIRONMENT, posix_only, started

MERGES = EXAMPLES / "merges.txt"
DNA = EXAMPLES / "dna_10x600.txt"


def test_info_shows_what_was_read_and_notes_on_stderr(lcsviz, tmp_path):
    path = tmp_path / "a.fa"
    path.write_text(">one\nac-gt\n>two\nCG\n")
    code, out, err = lcsviz("info", path)
    assert code == 0
    assert all(word in out for word in ("fasta", "2 to 4", "ACGT", "two"))
    assert "note: Dropped 1 gap" in err
    assert json.loads(lcsviz("info", path, "--json", "--format", "lines")[1])["count"] == 4


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--phi 2 --labeling l1", {"upper_bound": 5, "root_bound": 6, "longest_path": None}),
        ("--method tdc --beta 2", {"upper_bound": 7}),
        ("--phi none --complete", {"upper_bound": 4, "longest_path": 4, "merges": 0}),
        ("--phi 2 --labeling l1 --no-absorption", {"absorptions": 0}),
    ],
)
def test_compile_prints_a_result_that_opens_again(lcsviz, flags, expected):
    code, out, _ = lcsviz("compile", MERGES, *flags.split(), "--json")
    assert code == 0
    assert expected.items() <= result_from_dict(json.loads(out)).to_dict().items()


@pytest.mark.slow
def test_the_paper_s_first_row_is_reproduced(lcsviz, data_dir):
    result = json.loads(lcsviz("compile", data_dir / "Rat" / "4_10_600.rat", "--json")[1])
    assert result["root_bound"] == 345
    assert 206 <= result["upper_bound"] <= 324


@pytest.mark.parametrize(
    ("flags", "status"),
    [("--time-limit 0.2", "time_limit"), ("--memory-limit 20M --threads 2", "memory_limit")],
)
def test_a_limit_stops_an_exact_diagram_with_a_bound(lcsviz, flags, status):
    code, out, _ = lcsviz("compile", DNA, "--phi", "none", *flags.split(), "--json")
    assert (code, json.loads(out)["status"]) == (0, status)
    assert 200 < json.loads(out)["upper_bound"] <= 600


def test_the_diagram_is_exported(lcsviz, tmp_path):
    for name in ("d.graphml", "d.dot", "d.json"):
        assert lcsviz("compile", MERGES, "--phi", 2, "--out", tmp_path / name)[0] == 0
    result = json.loads((tmp_path / "d.json").read_text())
    assert nx.read_graphml(tmp_path / "d.graphml").number_of_nodes() == result["nodes"]
    assert (tmp_path / "d.dot").read_text("utf-8").count("->") == result["arcs"]


def test_solve_prints_the_subsequence(lcsviz):
    code, out, _ = lcsviz("solve", EXAMPLES / "words.txt", "--json")
    assert (code, json.loads(out)["optimal"]) == (0, True)
    assert json.loads(out)["subsequence"] in lcsviz("solve", EXAMPLES / "words.txt")[1]


def test_an_instance_comes_from_an_example_several_files_or_the_command_line(lcsviz, tmp_path):
    def solved(*arguments):
        return json.loads(lcsviz("solve", *arguments, "--json")[1])

    named = solved("example:words")
    assert named["input"] == {"name": "words", "digest": example("words").digest}
    assert solved("example:words", "--ignore-case")["subsequence"] == named["subsequence"]
    (tmp_path / "a.fa").write_text(">a\nACGT\n")
    (tmp_path / "b.fa").write_text(">b\nAG\nT\n")
    files, given = solved(tmp_path / "a.fa", tmp_path / "b.fa"), solved("--strings", "ACGT", "AGT")
    assert (files["input"]["name"], files["positions"]) == ("a.fa, b.fa", [[1, 3, 4], [1, 2, 3]])
    assert files["input"]["digest"] == given["input"]["digest"] != named["input"]["digest"]


def test_tokens_are_printed_as_they_were_written(lcsviz):
    words = ("--strings", "to be or not", "not to be", "--letters", "tokens")
    _, out, err = lcsviz("solve", *words)
    assert "subsequence    to be\nin string 1    1 2\nin string 2    2 3\n" in out
    assert "the first is to be or not" in err
    assert "alphabet       be not or to\n" in lcsviz("info", *words)[1]
    assert json.loads(lcsviz("info", *words, "--json")[1])["first_letters"][1] == "not to be"


def test_trace_has_small_defaults():
    arguments = parse(["trace", "f", "--out", "x.html", "--method", "beam"])
    assert settings.one(arguments) == Settings("beam", phi=2, beta=2, labeling="l1", k=2)


def test_a_flag_of_another_method_is_noted(lcsviz):
    assert "--beta has no effect" in lcsviz("compile", MERGES, "--beta", 2)[2]


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("", "COMMAND"),
        ("frobnicate", "invalid choice"),
        ("info nowhere.txt", "Cannot read nowhere.txt"),
        ("info", "Give either a FILE"),
        ("info FILE --strings A B", "Give either a FILE"),
        ("info --strings A", "at least two strings"),
        ("info example:none", "no example named"),
        ("info examples/paper.txt", "write example:paper"),
        ("info FILE --letters words", "--letters"),
        ("info .", "folder"),
        ("info FILE --format xml", "--format"),
        ("info FILE --encoding klingon", "klingon"),
        ("compile FILE --phi 0", "--phi"),
        ("compile FILE --phi 99999999999", "--phi"),
        ("compile FILE --k none", "--k"),
        ("compile FILE --method beam", "--method"),
        ("compile FILE --time-limit nan", "--time-limit"),
        ("compile FILE --memory-limit lots", "--memory-limit"),
        ("compile FILE --threads 65", "--threads"),
        ("compile FILE --out x.bmp", ".graphml"),
        ("compile FILE --out no/folder/x.dot", "Cannot write"),
        ("trace FILE", "--out"),
        ("trace FILE --out no/folder/x.html", "Cannot write"),
        ("bench FILE --out no/folder/x.csv", "Cannot write"),
        ("bench FILE --out x.csv --phi 1,x", "--phi"),
        ("app --port 70000", "--port"),
    ],
)
def test_bad_flags_and_input_give_one_line(lcsviz, command, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code, out, err = lcsviz(*[MERGES if word == "FILE" else word for word in command.split()])
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert cause in err
    assert not list(tmp_path.iterdir())


def test_the_input_is_never_overwritten(lcsviz, tmp_path):
    path = tmp_path / "strings.json"
    path.write_text('["AB", "BA"]')
    assert lcsviz("compile", path, "--out", path)[0] == 2
    assert path.read_text() == '["AB", "BA"]'


def test_a_busy_port_gets_a_message(lcsviz):
    with socket.create_server(("127.0.0.1", 0)) as server:
        code, _, err = lcsviz("app", "--port", server.getsockname()[1])
    assert code == 2
    assert "is in use" in err


def test_the_version_is_printed():
    with started("--version") as process:
        assert process.communicate()[0].decode().strip() == f"lcsviz {__version__}"


def test_stdin_is_read_as_bytes_and_any_console_shows_the_letters():
    environment = ENVIRONMENT | {"PYTHONIOENCODING": "ascii"}
    with started("solve", "-", "--ignore-case", stdin=subprocess.PIPE, env=environment) as process:
        out, _ = process.communicate(gzip.compress("é😀\nÉa😀\n".encode("utf-16")))
    assert process.returncode == 0
    assert rb"\xc9\U0001f600" in out


@posix_only
@pytest.mark.parametrize("arguments", [("info", MERGES), ("compile", MERGES), ("--help",)])
def test_a_closed_pipe_gives_no_traceback(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    with started(*arguments, stdout=writing) as process:
        os.close(writing)
        assert b"Error" not in process.communicate()[1]
    assert process.returncode in (0, 141)


@posix_only
def test_ctrl_c_prints_the_best_bound_so_far():
    with started("compile", DNA, "--phi", "none", "--json") as process:
        shown = next(line for line in process.stderr if b"upper bound" in line)
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    result = result_from_dict(json.loads(out))
    assert (process.returncode, result.status) == (130, "cancelled")
    assert 200 < result.upper_bound <= int(shown.split(b"upper bound ")[1].split(b",")[0])
    assert b"Traceback" not in err


def test_a_solve_that_cannot_be_stopped_in_time_still_gives_a_word_and_its_last_bound():
    instance = Instance(["AAAB" * 200, "CBA" * 300, "BCA" * 300, "BBAC" * 250])
    result = bound_only(instance, None, Progress("busy", 1.5, upper_bound=400))
    assert result.subsequence and is_common_subsequence(result.subsequence, instance.strings)
    assert (result.upper_bound, result.seconds) == (400, 1.5)
