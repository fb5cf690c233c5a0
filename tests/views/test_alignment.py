from xml.etree import ElementTree

import pytest

from lcsviz.model.instance import Instance
from lcsviz.views.figures.tables import alignment

INSTANCE = Instance(["x<yy&C", "<&zC😀", "<" + "-" * 40 + "&C"], ids=["<b>", "", "third"])
ALL = slice(0, 99)


def rows(strings=ALL, letters=ALL):
    table = ElementTree.fromstring(alignment(INSTANCE, "<&C", strings, letters))
    return [["".join(cell.itertext()) for cell in row] for row in table.iter("tr")]


def test_each_letter_has_a_column_and_a_long_gap_keeps_its_ends():
    assert rows() == [
        ["subsequence", "", "<", "", "&", "", "C", ""],
        ["<b>", "x", "<", "yy", "&", "", "C", ""],
        ["s2", "", "<", "", "&", "z", "C", "😀"],
        ["third", "", "<", "-------…-------", "&", "", "C", ""],
    ]


@pytest.mark.parametrize(
    ("letters", "row"),
    [(slice(0, 2), ["s2", "", "<", "", "&", "zC😀"]), (slice(2, 4), ["s2", "z", "C", "😀"])],
)
def test_a_part_of_the_table_starts_where_the_part_before_ended(letters, row):
    assert rows(slice(1, 2), letters)[1:] == [row]


def test_tokens_are_spelled_and_parted_by_spaces():
    instance = Instance([[10, 22, 9, 33], [1, 2, 3, 4, 5, 6, 22, 33]])
    table = ElementTree.fromstring(alignment(instance, instance.word_of(["22", "33"]), ALL, ALL))
    assert [["".join(cell.itertext()) for cell in row] for row in table.iter("tr")][1:] == [
        ["s1", "10", "22", "9", "33", ""],
        ["s2", "1 2 … 5 6", "22", "", "33", ""],
    ]
