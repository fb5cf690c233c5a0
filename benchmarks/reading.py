"""How long the reader takes near its limits, and to refuse past them.

python -m benchmarks.reading
"""

import gzip
import random
import sys
import time
from collections.abc import Callable, Iterator

from lcsviz.inputs.generate import generate
from lcsviz.inputs.reader import parse
from lcsviz.model.errors import InputError

MOST_RATIO = 3.0
"""Numbers as letters against FASTA, for each byte: to read them, and to refuse them."""


def _record(length: int) -> bytes:
    letters = generate("uniform", 2, length, 4, 0).strings[0].encode()
    return b">id\n" + b"".join(letters[i : i + 60] + b"\n" for i in range(0, length, 60))


def _numbers(count: int, alphabet: int = 1_000, gap: str = " ") -> bytes:
    rng = random.Random(count)
    return gap.join(str(rng.randrange(alphabet)) for _ in range(count)).encode() + b"\n"


def _cases() -> Iterator[tuple[str, Callable[[], bytes]]]:
    genome = _record(30_000)
    line = generate("uniform", 2, 6_500, 4, 0).strings[0].encode() + b"\n"
    wide = ("".join(chr(0x4E00 + i % 1_000) for i in range(2_100)) + "\n").encode()
    yield "FASTA, 2,371 x 1,500", lambda: _record(1_500) * 2_371
    yield "FASTA, 2,100 x 30,000", lambda: genome * 2_100
    yield "benchmark, 10,000 x 6,500", lambda: b"10000\t4\n" + (b"6500\t" + line) * 10_000
    yield "CSV, 10,000 x 6,500", lambda: b"id,sequence\n" + (b"id," + line) * 10_000
    yield "gzip of 4 GB", lambda: gzip.compress(b"A" * 2**24) * 256
    yield "CSV, 10,001 strings", lambda: b"id,sequence\n" + (b"id," + line) * 10_001
    yield "FASTA, the last too long", lambda: genome * 2_100 + _record(65_000) + b"A"
    yield "lines, 1,001 letters", lambda: wide * 9_999 + b"A"
    row = _numbers(6_500)
    yield "numbers, 2,300 x 6,500", lambda: row * 2_300
    yield "numbers, 10,000 x 1,500", lambda: _numbers(1_500) * 10_000
    yield "numbers of one digit", lambda: _numbers(6_500, 10) * 4_500
    yield "numbers in brackets", lambda: (b"[%b]\n" % _numbers(6_500, gap=", ")[:-1]) * 1_850
    yield "numbers after a count", lambda: b"2300\n" + row * 2_300
    yield "numbers, the last too long", lambda: row * 2_300 + _numbers(65_001)
    yield "numbers, 10,001 strings", lambda: _numbers(1_500) * 10_001
    yield "numbers, 5,000 letters", lambda: _numbers(6_500, 5_000) * 1_900
    yield (
        "numbers, letter 1,001 last",
        lambda: row * 2_300 + b" ".join(b"%d" % n for n in range(1_001)),
    )


def _timed(data: bytes) -> tuple[float, bool]:
    """CPU seconds, and whether the data was refused."""
    started = time.process_time()
    try:
        parse(data)
    except InputError:
        return time.process_time() - started, True
    return time.process_time() - started, False


def main() -> int:
    """Numbers stand beside the last FASTA file with the same outcome. Fails if they are slow."""
    fasta: dict[bool, float] = {}
    missed = False
    for name, make in _cases():
        data = make()
        seconds, refused = _timed(data)
        ratio = ""
        if name.startswith("FASTA"):
            fasta[refused] = seconds / len(data)
        elif name.startswith("numbers"):
            times = seconds / len(data) / fasta[refused]
            missed |= times > MOST_RATIO
            ratio = f", {times:.1f} times FASTA's" + " (too slow)" * (times > MOST_RATIO)
        outcome = "refused" if refused else "read"
        print(f"{name:<28}{len(data) / 2**20:5.1f} MB {seconds:5.2f} s  {outcome}{ratio}")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
