"""Which tasks a student gets. A hand-in is marked by working this out again, so all that chooses
here is fixed for each VERSION. views/homework/web/student.js makes the same choice in the page."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count

from lcsviz.inputs.wording import quote
from lcsviz.model.errors import InputError
from lcsviz.model.settings import one_of
from lcsviz.teaching.tasks.exercises import TOPICS, Practice, practice

VERSION = 1
MAX_TASKS = 20
MAX_ID_LENGTH = 255  # as in SCORM
MAX_NAME_LENGTH = 100
POOL = 101
"""A page cannot compile, so it holds this many variants of each task for students who are on no
list. It is a prime, so that every bit of a digest takes part in the choice."""
SMALL_POOLS = {"reexpand": 31}
"""Re-expansions come late in long runs: each costs as much time and space as all other topics."""
UNLISTED = 0
"""The draw of a student who gets tasks from the pool. Draws from 1 give strings of their own."""


def digest(*parts: object) -> int:
    """64-bit FNV-1a of the parts, a line each. A page has SHA-2 only if it came by HTTPS.

    >>> hex(digest("a"))
    '0xaf63dc4c8601ec8c'
    """
    value = 0xCBF29CE484222325
    for byte in "\n".join(map(str, parts)).encode(errors="replace"):
        value = (value ^ byte) * 0x100000001B3 % 2**64
    return value


def plain_id(student: str) -> str:
    """Without what typing or a spreadsheet changes: case, spaces, and a number's format.

    >>> plain_id(" AB  12 "), plain_id("0012345"), plain_id("12,345")
    ('ab 12', '12345', '12345')
    """
    text = re.sub("[ \t\r\n]+", " ", unicodedata.normalize("NFKC", student)).strip(" ").lower()
    if re.fullmatch("[0-9]+|[0-9]{1,3}([,.'’ ][0-9]{3})+", text):
        return re.sub("[^0-9]", "", text).lstrip("0") or "0"
    return text


@dataclass(frozen=True)
class Homework:
    name: str
    topics: tuple[str, ...]
    """One for each task."""

    def __post_init__(self) -> None:
        if not (self.name.strip() and self.name.isprintable()) or len(self.name) > MAX_NAME_LENGTH:
            raise InputError(
                f"A homework's name is one line of 1 to {MAX_NAME_LENGTH} letters, "
                f"not {quote(self.name)}."
            )
        if not 1 <= len(self.topics) <= MAX_TASKS:
            raise InputError(f"A homework has 1 to {MAX_TASKS} tasks, not {len(self.topics)}.")
        for topic in self.topics:
            one_of("Each topic", topic, TOPICS)

    @property
    def pools(self) -> list[int]:
        return [SMALL_POOLS.get(topic, POOL) for topic in self.topics]

    def key(self, student: str) -> str:
        """Stands for a student in the package, which holds no ids."""
        return f"{digest(self.name, plain_id(student)):016x}"

    def variants(self, student: str, draw: int) -> list[str]:
        """For each task, the variant that this student gets."""
        key = self.key(student)
        return [
            pool_variant(digest(number, key) % pool) if draw == UNLISTED else f"{key}-{draw}"
            for number, pool in enumerate(self.pools)
        ]

    def task(self, number: int, variant: str) -> Practice:
        return practice(self.topics[number], digest(self.name, number, variant))

    def tasks(self, student: str, draw: int) -> list[Practice]:
        return [self.task(*each) for each in enumerate(self.variants(student, draw))]

    def deal(self, students: Iterable[str]) -> Iterator[tuple[int, list[Practice]]]:
        """For each student of a class, the first draw with nobody else's strings, and its tasks."""
        taken: set[tuple[str, ...]] = set()
        for student in students:
            for draw in count(1):
                tasks = self.tasks(student, draw)
                strings = {task.recording.instance.strings for task in tasks}
                if taken.isdisjoint(strings):
                    taken |= strings
                    yield draw, tasks
                    break


def pool_variant(number: int) -> str:
    return f"pool-{number}"
