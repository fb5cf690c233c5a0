"""Plain strings, one to a line, are read as they were typed, and seldom doubted."""

import random
import re
from string import ascii_lowercase, ascii_uppercase

import pytest

from lcsviz.inputs.reader import parse

WORDS = re.findall(
    r"\w+",
    """the a I and or of to in is was not we you it cat dog house water
string text word name sequence number length result answer output
input first second time file user error alignment origin list value
hello world quick brown fox sent by node tax want lower higher""",
)
NAMES = re.findall(r"\w+", """ann bob cat tag gun stone silva novak smith lee ada""")
MONTHS = re.findall(
    r"\w+", """January February March April May June July August September October"""
)
CHINESE = "他她说今天明气很好不我们你是的学生"

# Each {field} is drawn anew. A set of lines takes all its shapes from one kind.
SHAPES = {
    "sentences": """
{words}
{words}.
{words}, {words}!
{word}, {words}
{word}: {word} {words}
{words} {word}:
{words} ({words})
"{words}," {name} said.
{small} {word} {words}
{small}. {word} {words}
- {word} {words}
> {word} {words}
{words}; {word} {words}?
{name} {name}
{letter}. {name} {name}
{words} by HTTP
{han}：{han}{han}
{han}，{han}。
""",
    "log lines": """
{month:.3} {small} {time} host{small} sshd[{big}]: {words}
{date} {time} {level} {words}
{date}T{time}Z [{level}] {words}
[{time}] {level}: {word} {words}
[{level}] {word} {words}
{level}: {word} {words}
level={word} user={name} took={small}ms
Connection timed out: {big}
{word} {word} {word}: {big}
Result: {words}
{ip} - - [{date}] "GET /{word} HTTP/1.1" 200 {big}
GET /{word}/{big} 200
{ip}:{big}
node{count} {word}
{date},{level},{name} {words}
{{"level": "{level}", "id": {big}}}
""",
    "paths": """
/{word}/{word}/{name}.txt
./{word}/{word}.py
~/{word} {word}/{name}.pdf
C:\\{word}\\{name}.doc
https://{name}.org/{word}?id={big}&q={word}
img_0{count}.jpg
IMG{count}.JPG
{word}{count}.{ext}
{count}.jpg
0{count}.{ext}
{word}-{small}.{small}.tar.gz
{name}@{word}.com
{word}_{word}_{big}
{name}.py:{big}:{small}
v{count}.{small}.{small}
""",
    "dates": """
{date}
{date} {time}
{date}T{time}
{time}
{small}/{small}/20{two}
{small}.{small}.20{two}
{small} {month} 20{two}
{small} {month}
{count} {month}
{month} {small}, 20{two}
{month:.3} {count} 20{two}
{month:.3} {small} {time}
Mon, {small} {month:.3} 20{two} {time} GMT
{small}:{two} pm
Q{count} 20{two}
""",
    "code": """
self.{word}({name})
{word}.{word}({name}, {small})
print({word})
print("{words}")
{word}({word}, {word});
{name} = {word}({name})
{name} = {name} + {small}
{letter} = {small}
{letter} += {letter}
int {name} = {big};
{name}[{letter}] = {name}[{letter} - 1]
if ({letter} < {small}) {{
for {letter} in range({small}):
def {word}({name}, {word}):
return {name};
import {word}
from {word} import {name}, {word}
#include <{word}.h>
>>> {word}({small})
SELECT {word}, {name} FROM {word};
<{word} class="{name}">{word}</{word}>
git {word} --{word}={name}
mov {name}, {small}
O=C({letter})CC
""",
}


def drawn(rng, count):
    def two():
        return f"{rng.randrange(60):02}"

    makers = {
        "word": lambda: rng.choice(WORDS),
        "words": lambda: " ".join(rng.choices(WORDS, k=rng.randint(2, 6))),
        "name": lambda: rng.choice(NAMES),
        "letter": lambda: rng.choice("ijkmnxy"),
        "small": lambda: rng.randint(1, 28),
        "big": lambda: rng.randint(100, 70_000),
        "two": two,
        "count": lambda: count,
        "month": lambda: rng.choice(MONTHS),
        "time": lambda: f"{rng.randrange(24):02}:{two()}:{two()}",
        "date": lambda: f"20{two()}-{rng.randint(1, 12):02}-{rng.randint(1, 28):02}",
        "level": lambda: rng.choice(["INFO", "WARN", "ERROR", "DEBUG"]),
        "ip": lambda: ".".join(str(rng.randrange(256)) for _ in range(4)),
        "ext": lambda: rng.choice(["jpg", "png", "txt", "mp3"]),
        "han": lambda: "".join(rng.choices(CHINESE, k=rng.randint(2, 5))),
    }
    return type("Fields", (), {"__getitem__": lambda _, name: makers[name]()})()


def plain_lines(kind, rng, is_mixed=False):
    count = rng.randint(2, 6)
    if kind == "DNA":
        return ["".join(rng.choices("ACGT", k=rng.randint(3, 12))) for _ in range(count)]
    if kind == "letters":
        letters = rng.choice(["AB", "ABCD", ascii_uppercase, ascii_lowercase, "aAbBcC", "αβγжя"])
        return ["".join(rng.choices(letters, k=rng.randint(1, 20))) for _ in range(count)]
    shapes = rng.sample(SHAPES[kind].strip().split("\n"), 3 if is_mixed else 1)
    case = rng.choice([str, str.upper, str.capitalize, str.title]) if kind == "sentences" else str
    return [case(rng.choice(shapes).format_map(drawn(rng, n + 1))) for n in range(count)]


@pytest.mark.parametrize("kind", ["letters", "DNA", *SHAPES])
def test_plain_lines_read_back_unchanged(kind):
    rng = random.Random(kind)
    doubted = 0
    for is_mixed in [False] * 700 + [True] * 300:
        lines = plain_lines(kind, rng, is_mixed)
        end, encoding = rng.choice([("\n", "utf-8"), ("\r\n", "utf-8-sig"), ("\r\n", "utf-16")])
        instance = parse((end.join(lines) + end).encode(encoding), name="strings.txt")
        assert instance.strings == tuple(lines)
        doubted += bool(instance.doubts) and not is_mixed  # of mixed shapes, one may be unlike
    assert doubted <= (0 if kind == "DNA" else 21)


@pytest.mark.parametrize("name", ["", "words.csv"])
def test_lines_of_letters_are_strings_unless_the_first_names_a_column(name):
    for text in ("cat\nword\nsequence\ndog", "ORIGIN\nLOCUS\nID", "human\nACGT\nmouse\nAGT"):
        assert parse(text, name=name).strings == tuple(text.split())
    assert parse("Sequence\nkitten\nsitting", name=name).strings == ("kitten", "sitting")
