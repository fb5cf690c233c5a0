import asyncio

from lcsviz.ui.tuning import Batches
from tests.loops import run_async


def test_every_callback_runs_in_its_thread_s_order_also_after_one_fails():
    seen = {name: [] for name in "abc"}

    async def serve():
        loop = asyncio.get_running_loop()
        loop.set_exception_handler(lambda *_: None)
        batches, done = Batches(loop), asyncio.Event()

        def page(name):
            batches.add(lambda: 1 / 0)
            for number in range(2000):
                batches.add(lambda number=number: seen[name].append(number))

        await asyncio.gather(*(asyncio.to_thread(page, name) for name in seen))
        batches.add(done.set)
        await done.wait()
        return batches

    run_async(serve()).add(print)  # the loop has closed
    assert seen == {name: [*range(2000)] for name in "abc"}
