"""Why a run stopped at a limit, and what to change, for the command, the page and Python."""

from math import ceil

from lcsviz.model.results import CompileResult, SolveResult

MB = 2**20
LONGER = 4
"""How many times as long a run that was still gaining is offered."""
HEADROOM = 1.1
"""On the memory that a run needs, which is an estimate."""


def size(count: float) -> str:
    """In the units of `--memory-limit`.

    >>> size(2 * 2**30), size(512 * MB), size(300 * 2**10)
    ('2.0 GB', '512 MB', '0.3 MB')
    """
    mb = count / MB
    return f"{mb / 1024:,.1f} GB" if mb >= 1024 else f"{mb:,.{int(mb < 10)}f} MB"


def longer(result: CompileResult | SolveResult) -> int:
    """The time limit to offer, in whole seconds."""
    return max(1, round(LONGER * result.seconds))


def explain_stop(result: CompileResult | SolveResult, more_memory: str, more_time: str) -> str:
    """Empty if there is nothing to add to the status. `more_memory` and `more_time` say how the
    user raises a limit, with `{mb}` or `{seconds}` for the new one."""
    if result.still_gaining:
        gain = (
            f"Its bounds were still improving at {result.last_gain:.1f} s of {result.seconds:.1f}."
        )
        return f"{gain} {more_time.format(seconds=longer(result))}".strip()
    if result.status != "memory_limit" or (short := result.shortfall) is None:
        return ""
    needs, less = f"its tables need about {size(short.needed)}", "take fewer or shorter strings"
    if short.part == "nodes":
        needs = f"it needs about {size(short.needed)} or more for its nodes"
        if isinstance(result, CompileResult):
            less = f"take a smaller {'φ' if result.settings.method == 'astar' else 'β'}"
    more = more_memory.format(mb=ceil(HEADROOM * short.needed / MB))
    return f"The memory limit is {size(short.limit)}, and {needs}. {more}, or {less}."
