"""Class lists, as spreadsheets and platforms save them."""

import pytest

from lcsviz.model.errors import InputError
from lcsviz.teaching.homework.class_list import read_class_list

TABLE = 'Student ID,First name,Last name\n0012,Zoë,One\n345,B,"Two, Jr"\n6789,C,Three\n'


def ids(text, column=None):
    return [student.id for student in read_class_list(text.encode(), column).students]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_a_table_reads_alike_however_it_was_saved(encoding, delimiter):
    text = "sep=,\nAlgorithms, autumn\n,,\n" + TABLE + ",,\n,3 students,\n"
    text = text.replace(",", delimiter).replace(f"{delimiter} ", ", ").replace("\n", "\r\n")
    listed = read_class_list(text.encode(encoding))
    assert listed.students == (("0012", "Zoë One"), ("345", "B Two, Jr"), ("6789", "C Three"))
    assert listed.heading == "Student ID"
    assert listed.notes[-2:] == (
        "Skipped 1 line above the header: 2.",
        "Skipped 1 line with no id: 9.",
    )


@pytest.mark.parametrize(
    "text",
    [
        "a1\nb2\n\n c3 \n",
        "Kennung\na1\nb2\nc3",
        "id\na1\nb2\nA1\nid\nc3",
        "1,a1\n2,b2\n3,c3",
        "No.,Name,Code\n1,One,a1\n2,Two,b2\n3,Three,c3",
        "Name,University ID,Year\nOne,a1,1\nTwo,b2,1\nThree,c3,2\nTotal,Total: 3,",
        "One,a1\nTwo,b2\nThree,c3",
        "Nr;Name;Matrikel-Nr.\n1;One, A;a1\n2;Two, B;b2\n3;Three, C;c3",
        "Last Name,Username,Student ID\nOne,a1,1\nTwo,b2,2\nThree,c3,3",
        "Student,ID,SIS Login ID\n  Points Possible,,\nOne,1,a1\nTwo,2,b2\nThree,3,c3",
        "Surname,ID number,Email address\nOne,,a1\nTwo,,b2\nThree,,c3",
        "Students\nName,ID (required)\nOne,a1\nTwo,b2\nThree,c3",
    ],
)
def test_the_column_of_ids_is_found(text):
    assert ids(text) == ["a1", "b2", "c3"]


def test_ids_may_be_words_and_lose_what_a_spreadsheet_adds_to_digits():
    assert ids("one\ntwo\nthree") == ["one", "two", "three"]
    assert ids('id;x\n="007"\n\'008\n9.0\n10,00\n1.200') == ["007", "008", "9", "10", "1.200"]


def test_a_column_is_chosen_by_heading_or_number():
    assert ids(TABLE, "first NAME") == ids(TABLE, "2") == ["Zoë", "B", "C"]
    assert ids("1,a1\n2,b2", "2") == ["a1", "b2"]


@pytest.mark.parametrize(
    ("data", "column", "message"),
    [
        (b"", None, "empty"),
        (b"id,name\n", None, "0 students"),
        (b"7,a1\n9,b2", None, "--id-column"),
        (b"First name,Last name\nA,One\nB,Two", None, "--id-column"),
        (b"id\n1", "login", 'no column "login"'),
        (b"id,name\n1,A\n01,B", None, 'Line 3 gives the id "01" to "B", but "A" has it'),
        (b"id\n1\n1.23457E+11", None, "Line 3 .* turned the id into a number"),
        (b'id,name\n1,"A\n2,B\n3,C', None, "Line 2 has a quote that is not closed"),
        (b"PK\x03\x04xl/", None, "workbook. Save the class list as CSV"),
    ],
)
def test_a_list_that_cannot_be_used_gets_its_cause(data, column, message):
    with pytest.raises(InputError, match=message):
        read_class_list(data, column)
