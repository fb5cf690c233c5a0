import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from lcsviz.server.turns import Turns
from tests.server.working import until

FOR_EVER = 3600


def test_threads_run_one_at_a_time_in_the_order_that_they_came():
    turns, order = Turns(FOR_EVER), []

    def page(number):
        with turns.turn(), turns.turn():
            order.append(number)
            threading.Event().wait(0.002)
            order.append(number)

    with ThreadPoolExecutor(8) as pool, turns.turn():
        for number in range(8):
            pool.submit(page, number)
            until(lambda count=number + 2: len(turns._queue) == count)
        assert order == []
    assert order == sorted([*range(8)] * 2)


def test_pages_that_hang_do_not_hold_up_the_rest():
    turns, everyone = Turns(0.01), threading.Barrier(5)

    def page(_):
        with turns.turn():
            return everyone.wait(60)

    with ThreadPoolExecutor(5) as pool:
        assert sorted(pool.map(page, range(5))) == [*range(5)]
    assert not turns._queue


def test_a_page_that_waits_for_a_worker_lets_others_run():
    turns = Turns(FOR_EVER)
    other = turns.turn()(lambda: "ran")
    with ThreadPoolExecutor(1) as pool, turns.turn():
        waiting = pool.submit(other)
        with turns.released():
            assert waiting.result(60) == "ran"
        assert len(turns._queue) == 1
    with turns.released():  # as a download does, which has no turn
        assert not turns._queue


def test_a_page_that_fails_gives_up_its_turn():
    turns = Turns(FOR_EVER)
    with pytest.raises(ZeroDivisionError), turns.turn(), turns.released():
        _ = 1 / 0
    assert not turns._queue
