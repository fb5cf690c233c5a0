import json
from pathlib import Path

import pytest

from lcsviz import InputError
from lcsviz.cli.info import describe
from lcsviz.formats.results import result_from_dict
from lcsviz.inputs.reader import read
from lcsviz.model.paths import EXAMPLES

FIXTURES = Path(__file__).parent / "fixtures"


def stored(name):
    return json.loads((FIXTURES / f"{name}-v1.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize(("name", "bound"), [("compile-result", 5), ("solve-result", 4)])
def test_a_result_of_version_1_opens(name, bound):
    result = result_from_dict(stored(name))
    assert result.upper_bound == getattr(result, "running_bound", bound) == bound
    assert stored(name).items() <= result.to_dict().items()


@pytest.mark.parametrize("name", ["compile-result", "solve-result"])
def test_a_result_keeps_why_it_stopped(name):
    shortfall = {"limit": 10**6, "needed": 3 * 10**6, "part": "tables"}
    data = stored(name) | {"seconds": 10.0, "shortfall": shortfall, "last_gain": 6.0}
    assert data.items() <= result_from_dict(data).to_dict().items()
    for change, gaining in (
        ({}, True),
        ({"last_gain": 4}, False),
        ({"status": "cancelled"}, False),
    ):
        assert result_from_dict(data | {"status": "time_limit"} | change).still_gaining == gaining
    for wrong in ({"shortfall": shortfall | {"part": "disk"}}, {"shortfall": 1}, {"last_gain": -1}):
        with pytest.raises(InputError):
            result_from_dict(data | wrong)


def test_info_keeps_the_keys_of_version_1():
    now = describe(read(EXAMPLES / "dna_5x20.csv"))
    assert {key: type(now[key]) for key in stored("info")} == {
        key: type(value) for key, value in stored("info").items()
    }


@pytest.mark.parametrize("name", ["compile-result", "solve-result"])
def test_a_wrong_value_under_any_key_is_refused(name):
    for key in stored(name):
        for wrong in (-1, {}, [[]], float("nan")):
            with pytest.raises(InputError):
                result_from_dict(stored(name) | {key: wrong})


def test_other_data_is_refused_with_its_cause():
    for data, message in (
        ([], "not a saved result"),
        ({"kind": "solve", "version": 2}, "version 2"),
        ({"kind": "compile", "version": 1}, 'no "status"'),
        (stored("solve-result") | {"upper_bound": 1}, "longer than"),
    ):
        with pytest.raises(InputError, match=message):
            result_from_dict(data)
