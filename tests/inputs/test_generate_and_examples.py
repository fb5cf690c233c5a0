import csv
import io

import pytest

from lcsviz import InputError
from lcsviz.inputs import examples
from lcsviz.inputs.generate import generate
from lcsviz.inputs.tables import to_csv
from tests.brute import lcs_length


def test_a_seed_always_gives_the_same_strings():
    assert generate("uniform", 3, 8, 4, 1).strings == ("ADDBBBCD", "AADBDABC", "ADDAACDB")
    assert generate("similar", 3, 10, 3, 2).strings == ("CAACCCABB", "AACCCA", "CAACCABB")


def test_similar_strings_have_more_in_common_than_uniform_ones():
    similar, uniform = (generate(kind, 2, 40, 20, 5).strings for kind in ("similar", "uniform"))
    assert lcs_length(similar) > 25 > lcs_length(uniform)


def test_similar_strings_are_never_empty():
    assert generate("similar", 50, 1, 2, 0).lengths == (1,) * 50


@pytest.mark.parametrize(
    "arguments",
    [
        ("other", 2, 5, 2, 0),
        ("uniform", 1, 5, 2, 0),
        ("uniform", 2, 0, 2, 0),
        ("uniform", 2, 5, 101, 0),
        ("uniform", 2, 5, 2, -1),
        ("uniform", 10_000, 65_000, 2, 0),
    ],
)
def test_the_generator_refuses_bad_arguments(arguments):
    with pytest.raises(InputError):
        generate(*arguments)


def test_every_example_reads_and_they_are_listed_by_size():
    files = [path for path in examples.EXAMPLES.iterdir() if path.suffix != ".ipynb"]
    assert set(examples.names()) == {path.stem for path in files if path.suffix != ".md"}
    sizes = [sum(examples.load(name).lengths) for name in examples.names()]
    assert sizes == sorted(sizes)
    assert examples.load("paper").strings == ("ABCDBA", "ACBDBA")
    assert examples.load("paper").warnings == ()


def test_a_file_dropped_in_the_folder_is_an_example(tmp_path, monkeypatch):
    monkeypatch.setattr(examples, "EXAMPLES", tmp_path)
    (tmp_path / "my_own.txt").write_text("ABC\nACB\n")
    (tmp_path / "titled.txt").write_text("# Week 3\nAB\nBA\n")
    (tmp_path / "broken.txt").write_text("ABC\n")
    assert {name: examples.title(name) for name in examples.names()} == {
        "titled": "Week 3",
        "my_own": "my own",
    }
    with pytest.raises(InputError, match="no example"):
        examples.load("../my_own")


def test_text_in_a_table_is_never_a_formula():
    rows = [{"a": "=1+1", "b": -1}, {"a": ' @x,"y"\nz', "=c": "+1"}]
    assert list(csv.reader(io.StringIO(to_csv(rows)))) == [
        ["a", "b", "'=c"],
        ["'=1+1", "-1", ""],
        ['\' @x,"y"\nz', "", "'+1"],
    ]
