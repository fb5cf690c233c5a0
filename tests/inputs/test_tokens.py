import json
import pickle

import pytest

import lcsviz
from lcsviz import InputError, Instance
from lcsviz.formats.results import result_from_dict

NUMBERS = Instance([[10, 22, 9, 33], [21, 10, 9, 30, 33]], name="numbers")


def has_stand_in(text):
    return any("\ue000" <= c <= "\uf8ff" for c in text) or "\\ue0" in text


def test_lists_are_strings_of_tokens():
    assert NUMBERS.tokens == (("10", "22", "9", "33"), ("21", "10", "9", "30", "33"))
    assert NUMBERS.lengths == (4, 5)
    assert NUMBERS.letters == ("9", "10", "21", "22", "30", "33")
    assert NUMBERS.spell(NUMBERS.strings[0]) == "10 22 9 33"
    assert Instance([[1, 2], (2, 1)]) == Instance(["12", "21"])
    assert Instance(["ab", "b"]).tokens == (("a", "b"), ("b",))


def test_an_instance_is_rebuilt_from_what_it_stores():
    again = Instance(json.loads(json.dumps(NUMBERS.stored)), name="numbers")
    assert again == NUMBERS == pickle.loads(pickle.dumps(NUMBERS))
    assert (hash(again), again.digest) == (hash(NUMBERS), NUMBERS.digest)
    one, other = Instance([["ab"], ["cd"]]), Instance([["ef"], ["gh"]])
    assert one != other
    assert len({one.digest, other.digest, Instance(["ab", "cd"]).digest}) == 3


@pytest.mark.parametrize(
    ("strings", "message"),
    [
        ([[1, "1"], [1]], "written alike"),
        (["ab", ["a", "b"]], "String 1 is text, but others are lists"),
        ([[[1]], [1]], "String 1 holds list"),
        ([[1], {1, 2}], "String 2 is set"),
        ([b"ab", b"b"], "String 1 is bytes"),
        ([range(1001), [1]], "alphabet limit"),
        ([["\ud800a"], ["b"]], "surrogate"),
    ],
)
def test_what_is_no_list_of_letters_is_refused(strings, message):
    with pytest.raises(InputError, match=message):
        Instance(strings)


def test_a_solved_instance_shows_its_tokens_and_where_they_lie():
    result = lcsviz.solve(NUMBERS)
    assert (result.subsequence, result.tokens) == ("10 9 33", ("10", "9", "33"))
    assert (result.lower_bound, result.optimal) == (3, True)
    assert result.positions == ((1, 3, 4), (2, 3, 5))
    data = json.loads(json.dumps(result.to_dict()))
    assert data["input"] == {"name": "numbers", "digest": NUMBERS.digest}
    assert result_from_dict(data).to_dict() == data
    assert result.for_instance(NUMBERS).to_dict() == data
    assert not has_stand_in(f"{data} {result} {NUMBERS}")


def test_a_diagram_shows_its_tokens():
    graph = lcsviz.compile_astar(NUMBERS, phi=None).to_networkx()
    assert {letter for *_, letter in graph.edges(data="letter")} == {"10", "9", "33", ""}


def test_reprs_are_short():
    instance = Instance(["AB" * 3000] * 2 + ["AB" * 3000] * 100, name="long")
    assert "102 strings of 6,000 letters" in repr(instance)
    assert max(len(repr(instance)), len(repr(lcsviz.solve(instance)))) < 200
