import os
from contextlib import closing
from functools import partial

import psutil
import pytest

from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.server.helpers import Helpers
from tests.server.working import until


def test_work_moves_to_a_helper_once_it_comes_often_and_survives_the_helper():
    with closing(Helpers()) as helpers:
        assert helpers.run(os.getpid) == os.getpid()
        assert not any(pool.pids() for pool in helpers._pools)
        until(lambda: helpers.run(os.getpid) != os.getpid())
        helper = psutil.Process(helpers.run(os.getpid))
        assert helper.pid != os.getpid()
        assert helper.nice() == psutil.Process().nice()
        with pytest.raises(InputError, match="at least two strings"):
            helpers.run(partial(Instance, ["A"]))
        helper.kill()
        assert [helpers.run(partial(str, n)) for n in range(3)] == ["0", "1", "2"]
    until(lambda: not any(pool.pids() for pool in helpers._pools))


def test_helpers_start_for_a_class_and_not_for_one_visitor(monkeypatch):
    monkeypatch.setattr("lcsviz.server.helpers.BUSY_SECONDS", 3600)
    with closing(Helpers()) as helpers:
        helpers.note_visitor(os.getpid)
        assert helpers.run(os.getpid) == os.getpid()
        assert len(helpers._unstarted) == len(helpers._pools)
        helpers.note_visitor(os.getpid)
        helpers.note_visitor(os.getpid)
        until(lambda: all(pool.pids() for pool in helpers._pools))
