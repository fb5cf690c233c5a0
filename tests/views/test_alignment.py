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
