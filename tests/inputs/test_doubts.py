"""A doubt changes nothing, quotes the doubtful part, and names a remedy that works."""

import json
import random
import shlex

import pytest

import lcsviz
from lcsviz import InputError, Instance
from lcsviz.cli import main
from lcsviz.formats.results import result_from_dict
from lcsviz.formats.rows import BATCH_COLUMNS, RUN_COLUMNS
from lcsviz.inputs import doubts
from lcsviz.inputs.notes import explain, remedy
from lcsviz.inputs.reader import from_strings, parse, parse_all
from lcsviz.inputs.tables import to_csv
from tests.inputs.test_typed import cases


def settled(text, **given):
    """The first doubt, and what its first remedy reads."""
    note = explain(parse(text, **given).doubts[0])
    return note.text, parse(text, **given | note.remedies[0].options)


@pytest.mark.parametrize(
    "text",
    cases(r"""
X = ABCB⏎Y = BDC⏎print(lcs(X, Y))
My strings⏎X = ABCB⏎Y = BDC
X - ABCB⏎Y - BDC
X is ABCB⏎Y is BDC
Homo sapiens ABCB⏎Mus musculus BDC
ABCB human⏎BDC mouse
ABCB 4⏎BDC 3
human⏎ABCB⏎mouse⏎BDC
"ABCB⏎"BDC"
[ABCB⏎[BDC]
"one","ABCB"⏎"two","BDC"
**ABCB**⏎**BDC**
| ABCB |⏎| BDC |
string a("ABCB");⏎string b("BDC");
a = "ABCB".toCharArray();⏎b = "BDC".toCharArray();
A B C B⏎BDC
A/B/C/B⏎B/D/C
A. B. C. B.⏎B. D. C.
ABCB-⏎B-D-C
seq_a⇥ABCB⏎seq_b⇥BDC
sequence A,ABCB⏎sequence B,BDC
seq1⇥ABCB⇥4⏎seq2⇥BDC⇥3
seq1 ABCB 4⏎seq2 BDC 3
id,foo⏎1,ABCB⏎2,BDC
name;gene;size⏎ann;ABCB;4⏎bob;BDC;3
seq1,seq2⏎AA,ABCB⏎CC,BDC
3⏎ABCB⏎BDC
4 4⏎ABCB⏎BDC
4⏎ABCB⏎4⏎BDC
ABCB⏎BDC⏎0
ABCB⏎BDC⏎-1
ABCB⏎#⏎BDC⏎#
ABCB⏎-----⏎BDC
1⏎ABCB BDC
ABCB und BDC
id,sequence⏎a,ABCB⏎b,BDC⏎Total,2
"""),
)
def test_one_remedy_settles_a_doubt(text):
    _, instance = settled(text)
    assert (instance.strings, instance.doubts) == (("ABCB", "BDC"), ())
    if "," not in text and "\n" in text:
        assert parse(text).strings == tuple(text.split("\n"))


@pytest.mark.parametrize(
    ("text", "quoted", "meant"),
    [
        ("apple, pear, fig\npear, fig", "apple, pear", ["apple pear fig", "pear fig"]),
        ("Ala:Gly:Ser\nGly:Ser:Ala", '":"', ["Ala Gly Ser", "Gly Ser Ala"]),
        ("ACGTAC GTAC\nCGTAGG TA", "ACGTAC GTAC", ["ACGTACGTAC", "CGTAGGTA"]),
        ("0110 1010\n1100 0011", "0110 1010", ["01101010", "11000011"]),
        ("1 10110\n2 11010", "1 10110", ["10110", "11010"]),
        ("X = to be\nY = be to", "X = to be", ["to be", "be to"]),
        ("Numbers\n10 22 9\n22 9 10", "Numbers", ["10 22 9", "22 9 10"]),
        ("3 4\n15 27 15\n27 15 42", "3 4", ["15 27 15", "27 15 42"]),
        ("3 2\n1101\n1110", "3 2", ["1101", "1110"]),
        ("3 1 2 4\n4 2 1 4 3", "3 1 2 4", ["124", "2143"]),
        ("ac.gt.a\nacgg..a", "gaps", ["acgta", "acgga"]),
    ],
)
def test_a_doubt_quotes_the_doubtful_part(text, quoted, meant):
    note, instance = settled(text)
    assert quoted in note
    assert list(map(instance.spell, instance.strings)) == meant


DNA, PROTEIN = "ACGT", "ACDEFGHIKLMNPQRSTVWY"


@pytest.mark.parametrize(
    ("letters", "other"),
    [(DNA, PROTEIN), (PROTEIN, DNA), (PROTEIN, "CHE"), (PROTEIN, "0123456789"), (DNA, "ACGU")],
)
def test_a_record_of_other_letters_is_named(letters, other):
    rng = random.Random(letters + other)
    named = 0
    for _ in range(100):
        length, count = rng.choice([40, 100, 600]), rng.randint(2, 8)
        strings = ["".join(rng.choices(letters, k=length)) for _ in range(count)]
        records = [f">s{n}\n{string}\n" for n, string in enumerate(strings)]
        records.insert(rng.randint(0, count), f">odd\n{''.join(rng.choices(other, k=length))}\n")
        if parse("".join(records)).doubts:
            note, instance = settled("".join(records))
            named += "odd" in note and instance.strings == tuple(strings)
    assert named >= 90


@pytest.mark.parametrize("mark", ["#", "0 0", "0", "-1", "***", "END", "//", "."])
@pytest.mark.parametrize("letters", ["ACGT", "abcdefg", ["12 ", "7 ", "30 ", "41 "]])
def test_an_end_mark_is_named(mark, letters):
    rng = random.Random(mark)
    for _ in range(20):
        rows = [[*letters, *rng.choices(letters, k=rng.randint(6, 30))] for _ in range(4)]
        text = "".join("".join(row).strip() + "\n" for row in rows)
        note, instance = settled(text + mark)
        assert f'Line 5 ("{mark}")' in note
        assert instance.strings == parse(text).strings


def test_a_second_doubt_keeps_the_first_remedy():
    text = "9 9\nACGTACGTAC\nCGTACGTTAC\n#"
    assert explain(parse(text, skip=1).doubts[0]).remedies[0].options == {"skip": "1,4"}


def test_strings_are_numbered_through_several_files():
    files = [("a", "ACGTAC\nCGTAC"), ("b", "#"), ("c", "GGTAC")]
    assert "--skip 3." in parse_all(files).doubts[0]
    assert parse_all(files, skip=[3]).ids == ("a", "a", "c")
    assert from_strings(["5 3", "ACGT", "AGT"], skip="1").strings == ("ACGT", "AGT")
    assert from_strings(["X=AB", "Y=BA"], column=2).strings == ("AB", "BA")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"skip": 3}, "no string 3"),
        ({"skip": "0"}, "skip takes"),
        ({"skip": [1.5]}, "skip takes"),
        ({"skip": [1, 2]}, "at least two"),
        ({"column": 3}, 'column "3"'),
        ({"column": "gene"}, 'column "gene"'),
        ({"column": 0}, "counted from 1"),
        ({"drop": 1}, "take characters"),
    ],
)
def test_a_wrong_remedy_gets_a_message(options, message):
    with pytest.raises(InputError, match=message):
        parse("a AB\nb BA", **options)


@pytest.mark.parametrize(
    "marks", ["-", "-.", " ", '"', "'", "$", "\\", " ,", "*", "\"'", "=", "--"]
)
def test_a_remedy_reads_the_same_in_a_shell_and_on_a_page(marks, capsys):
    advice = remedy("drop them", drop=marks)
    assert explain(f"A note. {advice}").remedies[0].options == {"drop": marks}
    if marks != "--":  # no note names a mark twice
        flags = shlex.split(advice.removeprefix("To drop them, use ").removesuffix("."))
        assert main(["info", "--json", "--strings", f"AB{marks}CD", f"DC{marks}BA", *flags]) == 0
        assert json.loads(capsys.readouterr().out)["first_letters"] == ["ABCD", "DCBA"]


@pytest.mark.parametrize("run", [lcsviz.solve, lcsviz.compile_astar, lcsviz.compile_topdown])
def test_a_result_shows_the_doubt(run):
    result = run(parse("ACGT\nAGT\n<#>"))
    assert result.upper_bound == 0
    assert 'Line 3 ("<#>")' in repr(result)
    assert "&lt;#&gt;" in result._repr_html_()
    assert result_from_dict(json.loads(json.dumps(result.to_dict()))).doubts == result.doubts
    assert "doubts" not in run(["ACGT", "AGT"]).to_dict()


@pytest.mark.parametrize("command", ["solve", "compile"])
def test_a_command_prints_the_doubt_with_its_result(command, capsys):
    assert main([command, "--strings", "ACGT", "AGT", "#"]) == 0
    assert capsys.readouterr().out.endswith("To leave out the odd string, use --skip 3.\n")


def test_lcsviz_s_own_files_are_named(tmp_path):
    (strings := tmp_path / "strings.txt").write_text("ACGT\nAGT\n")
    for command, name, what in (
        ("bench", "runs.csv", "table of results"),
        ("compile", "run.json", "result"),
        ("trace", "trace.json", "trace"),
    ):
        assert main([command, str(strings), "--out", str(tmp_path / name)]) == 0
        with pytest.raises(InputError, match=f"This is a {what} that lcsviz wrote"):
            lcsviz.read(tmp_path / name)
    for columns in (BATCH_COLUMNS, RUN_COLUMNS):
        with pytest.raises(InputError, match="table of results"):
            parse(to_csv([dict.fromkeys(columns, 1)] * 2))


def test_strings_without_notes_get_the_check_too():
    assert '"#"' in doubts.about(Instance(["ACGT", "AGT", "#"]))[0]
    assert doubts.about(lcsviz.example("paper")) == []
