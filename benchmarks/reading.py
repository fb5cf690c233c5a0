"""How long the reader takes near its limits, and to refuse past them.

python -m benchmarks.reading
"""

import gzip
import time
from collections.abc import Callable, Iterator

from lcsviz.inputs.generate import generate
from lcsviz.inputs.reader import parse
from lcsviz.model.errors import InputError

REFUSAL_SECONDS = 1.0


def _record(length: int) -> bytes:
    letters = generate("uniform", 2, length, 4, 0).strings[0].encode()
    return b">id\n" + b"".join(letters[i : i + 60] + b"\n" for i in range(0, length, 60))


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


def main() -> None:
    """Each time stands beside that of decoding the same bytes and splitting them into lines."""
    for name, make in _cases():
        data = make()
        started = time.process_time()
        data.decode("latin-1").split("\n")
        plain = time.process_time() - started
        started = time.process_time()
        try:
            parse(data)
            refused = False
        except InputError:
            refused = True
        seconds = time.process_time() - started
        late = ", too late" if seconds > REFUSAL_SECONDS else ""
        print(
            f"{name:<28}{len(data) / 2**20:5.1f} MB {seconds:5.2f} s "
            f"(splitting: {plain:.2f} s)  {f'refused{late}' if refused else 'read'}"
        )


if __name__ == "__main__":
    main()
