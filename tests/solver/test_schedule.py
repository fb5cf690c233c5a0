from itertools import islice

import pytest

from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.solver.bounds import SharedBounds
from lcsviz.solver.parameters import Parameters
from lcsviz.solver.schedule import Schedule


class SetClock(Control):
    seconds = 0.0


def test_methods_get_time_by_their_weights_and_one_that_ends_leaves_it_to_the_rest():
    clock, spent = SetClock(), {"slow": 0.0, "quick": 0.0}

    def method(name, seconds):
        while True:
            clock.seconds += seconds
            spent[name] += seconds
            yield

    schedule = Schedule(SharedBounds(Instance(["AB", "BA"]), clock, Parameters()))
    schedule.add(method("slow", 5.0), lambda: 1.0)
    schedule.add(method("quick", 1.0), lambda: 3.0)
    schedule.add(iter([None]), lambda: 100.0)
    assert len(list(islice(schedule.steps(), 400))) == 400
    assert spent["quick"] / spent["slow"] == pytest.approx(3, rel=0.1)
