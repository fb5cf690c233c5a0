import csv
import gzip
import io
import json
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lcsviz import InputError, Instance
from lcsviz.cli.info import describe
from lcsviz.inputs.reader import FORMATS, LETTERS, parse

quick = settings(max_examples=150, deadline=None, derandomize=True, database=None)

PIECES = [
    *"\n\n\n\r\t\t  ,,;|>#!\"'*-.[]{}AACa0122é\u0301😀\ufeff\x85\x1a\0“",
    *("sequence", "id", "2\t2\n", "1\tA\n", ">a\n", "# ", "```", "\r\n", "s1: ", '["', "|S|=2"),
    *("X=", " and ", "10 ", "<", "(", ")", "seq1", "\\", "\\ud800", "c("),
]
texts = st.lists(st.sampled_from(PIECES), max_size=30).map("".join)
encoded = st.builds(str.encode, texts, st.sampled_from(["utf-8", "utf-16", "utf-16-be"]))
starts = st.sampled_from([b"", b"\x1f\x8b", b"\xff\xfe", b"\xef\xbb\xbf", b">a\n", b"2 4\n"])
any_bytes = st.builds(bytes.__add__, starts, st.binary()) | encoded | encoded.map(gzip.compress)


def string_lists(letters):
    return st.lists(st.text(letters, min_size=1, max_size=12), min_size=2, max_size=6)


@settings(quick, max_examples=1_500)
@given(
    any_bytes | texts,
    st.sampled_from(FORMATS),
    st.sampled_from(LETTERS),
    st.sampled_from(["", "x.csv"]),
    st.booleans(),
)
def test_any_bytes_give_an_instance_or_one_line_of_error(data, format, letters, name, ignore_case):
    try:
        instance = parse(data, name=name, format=format, letters=letters, ignore_case=ignore_case)
    except InputError as error:
        assert str(error).isprintable()
    else:
        assert isinstance(instance, Instance)
        assert len(instance.ids) in (0, len(instance.strings))
        assert all(note.isprintable() for note in instance.warnings)
        assert json.loads(json.dumps(describe(instance)))["count"] >= 2


@quick
@given(string_lists("012#;\">,*'aAþ"))
def test_a_benchmark_file_reads_back_whatever_its_letters(strings):
    text = f"{len(strings)}\t4\n" + "".join(f"{len(s)}\t{s}\n" for s in strings)
    assert parse(text.encode("latin-1")).strings == tuple(strings)


@quick
@given(string_lists("012#;\">,*'aA😀"))
def test_lines_read_back_or_the_user_is_told(strings):
    text = "\n".join(strings)
    assert parse(text, format="lines").strings == tuple(strings)
    try:
        instance = parse(text)
    except InputError:
        return
    assert instance.strings == tuple(strings) or instance.warnings or instance.format == "fasta"


@quick
@given(string_lists("01;\",'aA😀"), st.sampled_from(",;\t"), st.sampled_from([0, csv.QUOTE_ALL]))
def test_a_table_reads_back(strings, delimiter, quoting):
    text = io.StringIO()
    rows = [("id", "sequence"), *enumerate(strings)]
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows(rows)
    assert parse(text.getvalue().encode()).strings == tuple(strings)


@quick
@given(string_lists("ACGT"), st.integers(1, 9), st.text("ab>|;, 1", max_size=8))
def test_fasta_reads_back_at_any_width(strings, width, title):
    wrapped = ["\n".join(s[i : i + width] for i in range(0, len(s), width)) for s in strings]
    assert parse("".join(f">{title}\n{body}\n" for body in wrapped)).strings == tuple(strings)


LABELS = ["", "{name}=", "{name} = ", "{name}: ", "s{n}:", "String {n}: ", "char {name}[] = "]
LINE_LABELS = ["{n}. ", "({n}) ", "- ", "seq{n}\t", "seq{n} ", "seq{n}\n", "text{n} =\n"]
WHOLE = ["{}", '"{}"', "'{}'", "“{}”"]
LISTS = ["{}", "[{}]", "<{}>", "{{{}}}", "({})", "⟨{}⟩"]
ALPHABETS = {
    "letters": "ABCD",
    "lower case": "abcxyz",
    "digits": "0123456789",
    "other scripts": "αβж文",
    "numbers": ["7", "10", "22", "-3", "450", "1.5"],
    "words": ["to", "be", "or", "not", "I"],
}


def typed(rng, rows):
    """`rows` in a random one of the forms that the grammar has."""
    if any(len(letter) > 1 for row in rows for letter in row) or rng.random() < 0.5:
        gap, around = rng.choice([",", ", ", " "]), rng.choice(LISTS)
        letter = "'{}'" if around != "{}" and rng.random() < 0.3 else "{}"
        strings = [around.format(gap.join(map(letter.format, row))) for row in rows]
    else:
        around = rng.choice(WHOLE)
        strings = [around.format("".join(row)) for row in rows]
    layout = rng.choice(["lines", "line", "list", "lengths", "header"])
    label = rng.choice(LABELS + LINE_LABELS * (layout == "lines"))
    if layout in ("line", "list") and around == "{}":
        label = "{name} = "
    lines = [label.format(name="XYZWV"[n], n=n + 1) + text for n, text in enumerate(strings)]
    if layout == "line":
        return rng.choice([", ", "; ", " and "]).join(lines)
    if layout == "list":
        return "S = {" + rng.choice([", ", ",\n  "]).join(lines) + "}"
    if layout == "lengths":
        lines = [f"{len(row)}\n{line}" for row, line in zip(rows, lines, strict=True)]
    elif layout == "header":
        lines.insert(0, " ".join(str(len(row)) for row in rows))
    return rng.choice(["\n", "\r\n", "\n\n"]).join(lines)


@pytest.mark.parametrize("kind", ALPHABETS)
def test_typed_text_reads_back_in_every_form(kind):
    """Bare digits may be counts as well, so those alone may be left in doubt, and seldom."""
    rng = random.Random(kind)
    asked = 0
    for _ in range(500):
        count = rng.randint(2, 5)
        rows = [rng.choices(ALPHABETS[kind], k=rng.randint(3, 9)) for _ in range(count)]
        text = typed(rng, rows)
        instance = parse(text, letters="tokens" if kind == "words" else "auto")
        if instance.tokens != tuple(map(tuple, rows)):
            assert kind == "digits" and instance.doubts, text
            asked += 1
    assert asked <= 10
