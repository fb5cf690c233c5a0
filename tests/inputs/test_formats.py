import pytest

from lcsviz import InputError
from lcsviz.cli.info import describe
from lcsviz.inputs.reader import parse


def notes(instance):
    return " ".join(instance.warnings)


@pytest.mark.parametrize(
    ("text", "format", "strings"),
    [
        ("2\t4\n4\tACGT\n3\tACG", "benchmark", "ACGT ACG"),
        ("2 2\n2 01\n2 10", "benchmark", "01 10"),
        ("2 2\n0101\n0110", "benchmark", "0101 0110"),
        ('2\t6\n4\t#;">\n3\t>,*', "benchmark", '#;"> >,*'),
        ("|S|=2\tSigma=2\t|P|=9\tk=3\n2\tac\n2\tca", "benchmark", "ac ca"),
        ('"2"\t"3"\n"3"\t"A""C"\n"2"\t"CA"', "benchmark", 'A"C CA'),
        ("2,4\n4,ACGT\n3,ACG", "benchmark", "ACGT ACG"),
        (">a>b c\nAC\nGT\n> b\nCA", "fasta", "ACGT CA"),
        ("ABC\nACB", "lines", "ABC ACB"),
        ("A\nB", "lines", "A B"),
        ("2\n12\n21", "lines", "2 12 21"),
        ("0110\n1010\n11", "lines", "0110 1010 11"),
        ('#!"$\n#$"!', "lines", '#!"$ #$"!'),
        ("😀😁\n😁😀", "lines", "😀😁 😁😀"),
        ("</script>\n</script>", "lines", "</script> </script>"),
        ("=1+1\n=1+2", "lines", "=1+1 =1+2"),
        ('["ABC",\n "ACB"]', "list", "ABC ACB"),
    ],
)
def test_a_clean_file_reads_with_no_note(text, format, strings):
    instance = parse(text.encode())
    assert (instance.format, instance.warnings) == (format, ())
    assert instance.strings == tuple(strings.split())


@pytest.mark.parametrize(
    ("text", "strings", "note"),
    [
        ("2\t3\n4\tACGT\n3\tACG", "ACGT ACG", "alphabet of 3, but the strings use 4"),
        ("2024\nMy data\n2\t4\n4\tACGT\n3\tACG", "ACGT ACG", '2 ("My data")'),
        ("2\t4\n4\tACGT\n# later\n3\tACG", "ACGT ACG", 'comments: line 3 ("# later")'),
        ("4\tACGT\n3\tACG", "ACGT ACG", "no header"),
        ("2\nAB\nBA", "AB BA", "number of strings"),
        ("Some text\n>a\nAC\n>b\nCA", "AC CA", '"Some text"'),
        (">a\n;x\nAC\n#y\n>b\nCA\n!z", "AC CA", "3 comment lines"),
        (">a\nac\n>b\nCA", "AC CA", "upper case in 1 record"),
        (">a\nA-C\n>b\n.CA-", "AC CA", "3 gaps"),
        (">a\nAC*\n>b\nC*A", "AC C*A", 'final "*" of 1 record'),
        (">a\nAC*\n>b\nC*A", "AC C*A", 'kept as letters: "*"'),
        (">a\nAC\n>a\nCA", "AC CA", 'repeated id: "a"'),
        (">\nAC\n>\nCA", "AC CA", "2 records with an empty id"),
        (">a\nAC\n>hollow\n>c\nCA", "AC CA", '"hollow" (line 3)'),
        (">a\n 1 acgt ac\n 7 gt\n>b\nCA 2", "ACGTACGT CA", "3 position numbers"),
        (">a\nstraße\n>b\nS", "STRAßE S", "upper case"),
        ("ABC, ACB,", "ABC ACB", "commas"),
        ("ABC   ACB", "ABC ACB", "spaces"),
        ("ABC; ACB", "ABC ACB", "semicolons"),
        ("0110 1010", "0110 1010", "spaces"),
        ("['ABC', 'ACB']", "ABC ACB", "brackets"),
        ('"A,B" “B,A”', "A,B B,A", "spaces"),
        ("\nABC\n\nACB\n\n", "ABC ACB", "2 blank lines"),
        ("ABC  \n\tACB", "ABC ACB", "start or end of 2 lines"),
        ("# my strings\nABC\nACB", "ABC ACB", "comments: line 1"),
        ("#ab\nab\nba", "#ab ab ba", "looks like a title"),
        ("Genes:\nACGT\nAGT", "ACGT AGT", 'the label "Genes:"'),
        ("Genes\nACCT\nACT", "Genes ACCT ACT", 'Line 1 ("Genes") looks like a title'),
        ("string\nstrong\nstrung", "string strong strung", "looks like a title"),
        ('>ab#;\n;a#b\n"ab,\nb>a*', '>ab#; ;a#b "ab, b>a*', "does not look like FASTA"),
        ("s1: ABC\ns2: ACB", "ABC ACB", "label"),
        ('"ABC",\n"ACB"', "ABC ACB", "quotes"),
        ("1,AC\n2,CA", "AC CA", "labels"),
        ("ACGT\nacgt", "ACGT acgt", "ignore case"),
        ("é\ne\u0301", "é é", "accents"),
        ("AB\u00a0\nB\u200bA", "AB BA", "zero width"),
        ("A\x7fB\nBA", "A\x7fB BA", "U+007F"),
        ("```text\nABC\nACB\n```\n", "ABC ACB", "```"),
        ("\x1b[32mABC\x1b[0m\nACB", "ABC ACB", "colour codes"),
        ("sequence\nACGT\nAGT", "ACGT AGT", 'column "sequence"'),
        ('id;String\n1;"A;C"\n2;"A""C"', 'A;C A"C', 'column "String"'),
        ("Sequence ID\tSequence length\tDNA sequence\na\t2\tAC\nb\t2\tCA", "AC CA", "DNA sequence"),
        ("Sequences, March\nid,seq\n1,AC\n2,CA", "AC CA", "above the header: line 1"),
        ("sep=;\nid;Séquence\n1;AC\n2;CA", "AC CA", "above the header"),
        ("id,sequence\n1,AC\n2,\n3,CA\n,\n", "AC CA", "no string: lines 3"),
        ('id,sequence\n1,"A\nC"\n2,CA', "AC CA", "line breaks inside 1 cell"),
        ("id,sequence\n1,AC\nid,sequence\n2,CA", "AC CA", "repeated headers"),
        ("id,sequence\n1,AC\n2,CA\nTotal,2", "AC CA 2", "looks like a title"),
        ("id,sequence\n2,10\n2,01\n2,11", "10 01 11", "column"),
        ("length\tstring\n2\tAC\n2\tCA", "AC CA", "column"),
        ("Sequences\tMarch\n2\t2\n2\tAC\n2\tCA", "AC CA", "above the header"),
        ("id,sequence\n1,AC\n2,N/A", "AC N/A", "missing values"),
        ('id,sequence\n>a,="01"\n>b,10', "01 10", "column"),
    ],
)
def test_what_is_changed_skipped_or_doubted_is_noted(text, strings, note):
    instance = parse(text.encode())
    assert instance.strings == tuple(strings.split(" "))
    assert note in notes(instance)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" \n\n", "empty"),
        ("ABC", "needs at least two strings"),
        ("3\t4\n4\tACGT\n3\tACG", "Line 1 announces 3 strings, but the file has 2"),
        ("2\t26\n2\tAB\n2\tBA\n2\tAA", "Line 1 announces 2 strings, but the file has 3"),
        ("2\t4\n4\tACGT\n4\tAC", "Line 3 gives the length 4, but its string has 2"),
        ("2\t4\n4\tACGT\n4", "Line 3 gives the length 4, but its string has 0"),
        ("2\t4\n4\tACGT\nACG", "Line 3 does not start with its string's length"),
        ("10\t4", "announces 10 strings"),
        (">only\nACGT", "needs at least two strings"),
        (">a\nAC\n>hollow\n", 'Empty: "hollow"'),
        (">a\nAC>b\nCA\n>c\nAA", 'holds a ">"'),
        (">a\nAC\n>b\nCA\nExported on Monday", "Exported on Monday"),
        ("id,sequence", "no rows"),
        ("# mine\nid,sequence", "no rows"),
        ("# A title, and no more", "needs at least two strings"),
        ("seq1,seq2\nAC,CA", "Several columns"),
        ("id,sequence\n1,A,C\n2,CA", "Line 2 has 3 cells"),
        ("id,sequence\n1,AC\n2,CA\n3", "Line 4 has 1 cell"),
        ('id,sequence\n1,"AC\n2,CA', "Line 2 has a quote"),
        ("id,sequence\n1,1.1E+10\n2,10", "turned the string into a number"),
        ("@r1\nACGT\n+\nIIII\n@r2\nACGT\n+\nIIII", "FASTQ"),
        ("LOCUS       X 4 bp\nORIGIN\n1 acgt", "GenBank"),
        ("2 6\nalpha  ACGTAC\nbeta   ACGTTC", "PHYLIP"),
        ("<!DOCTYPE html>\n<html>\n<p>Not found", "web page"),
        ('{"strings": ["AB", "BA"]}', "JSON"),
    ],
)
def test_a_file_that_would_be_misread_is_refused_with_its_cause(text, message):
    with pytest.raises(InputError) as caught:
        parse(text.encode())
    assert message in str(caught.value)


def test_a_cut_off_benchmark_file_never_reads():
    text = "3\t2\n12\t010101010101\n10\t0011001100\n11\t00011100011"
    assert len(parse(text).strings) == 3
    for end in range(len(text)):
        with pytest.raises(InputError):
            parse(text[:end])


def test_forcing_lines_keeps_every_line_as_it_is():
    text = "# a b\n>x\n2 4\nsequence\n'A',"
    assert parse(text, format="lines").strings == tuple(text.split("\n"))


def test_a_forced_format_is_used_or_refused():
    assert parse("AB, BA\nAA, BB", format="list").strings == ("AB", "BA", "AA", "BB")
    assert parse("string\nstrong\nstrung", format="csv").strings == ("strong", "strung")
    for format, message in (
        ("fasta", "not FASTA"),
        ("benchmark", "Line 1"),
        ("csv", "No column"),
        ("xml", "one of"),
    ):
        with pytest.raises(InputError, match=message):
            parse("AB\nBA", format=format)


def test_wrapped_strings_without_titles_are_doubted():
    block = "ACGT" * 15 + "\n" + "TGCA" * 15 + "\nAC\n"
    assert "--format blocks" in parse(block + "\n" + block).doubts[0]
    assert parse(block + "\n" + block, format="blocks").lengths == (122, 122)


def test_ids_come_from_titles_and_from_a_column():
    assert parse(">a first\nAC\n>\nCA").ids == ("a", "record 2")
    assert parse("sequence,name\nAC,x y\nCA,z").ids == ("x y", "z")


def test_case_is_kept_unless_it_is_ignored():
    assert "--ignore-case" in parse("ACGT\nacgt").doubts[0]
    assert not parse("aAbB\nBbAa").warnings
    assert not parse("abc\nXYZ").warnings
    folded = parse("ACGTé\nacgtÉ", ignore_case=True)
    assert folded.strings == ("ACGTÉ", "ACGTÉ")
    assert "ignore case" in notes(folded)


def test_the_summary_says_what_was_read():
    summary = describe(parse(">a\n" + "AC" * 50 + "\n>b\nG-A", name="x.fa"))
    assert (summary["format"], summary["count"], summary["lengths"]) == ("fasta", 2, [100, 2])
    assert (summary["alphabet"], summary["alphabet_size"]) == ("ACG", 3)
    assert summary["first_letters"] == ["AC" * 20, "GA"]
    assert "1 gap" in summary["warnings"][0]
