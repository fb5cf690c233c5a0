"""Encodings, line ends, compression, binary files and limits."""

import gzip
import io
import unicodedata
import zipfile

import pytest

from lcsviz import InputError, read
from lcsviz.inputs.letters import distinct
from lcsviz.inputs.reader import parse
from lcsviz.model.limits import MAX_ALPHABET, MAX_FILE_BYTES, MAX_LENGTH, MAX_STRINGS

STRINGS = ("CAFÉA", "ÉFAC")
SAMPLES = {
    "benchmark": "A title\n2\t4\n5\tCAFÉA\n4\tÉFAC\n",
    "fasta": "A title\n>a\nCAF\nÉA\n>b\nÉFAC\n",
    "csv": 'A title\nid;sequence\na;"CAFÉA"\nb;ÉFAC\n',
    "list": "CAFÉA, ÉFAC\n",
    "lines": "# A title\nCAFÉA\nÉFAC\n",
}
ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
LINE_ENDS = ("\n", "\r\n", "\r", "\r\r\n", "  \n", "\t\r\n", "\n\n")


@pytest.mark.parametrize("format", SAMPLES)
def test_every_encoding_and_line_end_gives_the_same_strings(format):
    text = SAMPLES[format]
    forms = [text.replace("\n", end).encode(name) for name in ENCODINGS for end in LINE_ENDS]
    forms += [text.rstrip().encode(), (text + "\x1a").encode(), gzip.compress(text.encode())]
    forms += [unicodedata.normalize("NFD", text).encode(), text.replace("\n", "\u2028").encode()]
    for data in forms:
        instance = parse(data)
        assert (instance.format, instance.strings) == (format, STRINGS), data


def test_bytes_of_no_code_page_stay_different_letters():
    letters = bytes([0x7F, *range(0x80, 0x86), 0xA0, 0xFE])
    instance = parse(b"\r\n>a#" + letters + b"\r\n" + letters[::-1] + b"\r\n")
    assert (instance.lengths, instance.alphabet_size) == ((12, 9), 12)
    assert "Latin-1" in instance.warnings[0]


def test_a_named_encoding_is_used():
    assert parse("中文\n文中".encode("gbk"), encoding="gbk").strings == ("中文", "文中")
    for name in ("klingon", "hex", "\0"):
        with pytest.raises(InputError, match="not a known text encoding"):
            parse(b"A\nB", encoding=name)


def test_a_length_prefix_may_count_bytes():
    assert parse("2 2\n3 éa\n3 aé").strings == ("éa", "aé")


def test_gzip_members_are_joined():
    data = gzip.compress(b">a\nAC\n") + gzip.compress(b">b\nCA\n") + b"\0" * 9
    assert parse(data).strings == ("AC", "CA")


def workbook():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
    return data.getvalue()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (workbook(), "workbook. Save the sheet as CSV"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Save it as CSV"),
        (b"%PDF-1.7\nabc\n", "PDF. Save the strings as plain text"),
        (b"{\\rtf1 AB\nBA}", "RTF"),
        (bytes(range(256)), "binary file"),
        ("ABCé\nACBé\0\nBCAé\n".encode(), "Line 2 has a zero byte"),
        ("éa\naé\n".encode() + b"\xe9\n", "0xE9 on line 3"),
        ("AB\nBA".encode("utf-16")[:-1], "Line 2 is not valid UTF-16"),
        (gzip.compress(b"AB\nBA\n")[:-4], "cut off"),
        (gzip.compress(b"AB\nBA\n") + b"junk", "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_not_text_is_named(data, message):
    with pytest.raises(InputError, match=message):
        parse(data)


@pytest.mark.parametrize(
    ("head", "item"),
    [("", "A\n"), ("", ">a\nA\n"), ("", "A,"), ("id,seq\n", "a,A\n"), ("", "1\tA\n")],
)
def test_the_string_count_is_limited_in_every_format(head, item):
    assert len(parse(head + item * MAX_STRINGS).strings) == MAX_STRINGS
    for count in (MAX_STRINGS + 1, 20 * MAX_STRINGS):
        with pytest.raises(InputError, match="more strings than the limit of 10,000"):
            parse(head + item * count)


@pytest.mark.parametrize("layout", ["A\n{}", ">a\nA\n>b\n{}", "A,{}", "id,seq\na,A\nb,{}"])
def test_the_length_is_limited_in_every_format(layout):
    assert parse(layout.format("A" * MAX_LENGTH)).lengths == (1, MAX_LENGTH)
    for length in (MAX_LENGTH + 1, 30 * MAX_LENGTH):
        with pytest.raises(InputError, match="length limit"):
            parse(layout.format("A" * length))


def test_the_alphabet_is_limited():
    letters = "".join(chr(0x4E00 + place) for place in range(MAX_ALPHABET))
    assert parse(f"{letters}\n{letters}").alphabet_size == MAX_ALPHABET
    with pytest.raises(InputError, match="alphabet limit"):
        parse(f"{letters}\nA")


def test_the_size_is_limited_before_and_after_decompression(tmp_path):
    large = tmp_path / "large"
    with large.open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="file size limit of 64 MB"):
        read(large)
    with pytest.raises(InputError, match="64 MB after decompression"):
        parse(gzip.compress(b"A" * 2**20) * 5_000)


def test_a_pile_of_accents_is_refused_before_it_is_normalised():
    with pytest.raises(InputError, match="accents on one letter"):
        parse("A\ne" + "\u0301\u0323" * 30_000)


def test_long_text_has_the_alphabet_of_its_set():
    text = "AC" * 400_000 + "x" + "é😀" * 300_000 + "AC" * 400_000 + "y"
    assert distinct(text) == set(text)


def test_a_path_that_is_no_file_is_named(tmp_path):
    for path, message in ((tmp_path, "folder"), (tmp_path / "no", "Cannot read"), (3, "path")):
        with pytest.raises(InputError, match=message):
            read(path)
