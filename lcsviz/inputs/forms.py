"""Typed text. Each line is a string, unless all of the text fits one of a closed list of forms.

docs/input.md has the list. What fits none stays as it is, and `doubts` may say a word on it.
"""

import json
import re
from collections.abc import Iterator
from itertools import takewhile

from lcsviz.inputs import counts, grammar, items
from lcsviz.inputs.grammar import QUOTED, Value
from lcsviz.inputs.notes import KEEP_LINES, remedy
from lcsviz.inputs.source import COMMENT_MARKS, Line, Records, Source, Strings, too_many_strings
from lcsviz.inputs.wording import counted, listed, quote
from lcsviz.model.errors import InputError
from lcsviz.model.limits import MAX_STRINGS

Cut = tuple[list[Value], list[str], str]
"""Values, what was dropped around them, and the name of the format."""

_STRING = r"(?:s|str|string|seq|sequence|text|word|sentence|input)s?"
_BEFORE = r"(?:(?:enter|the|first|second|third|\d\w\w|my|dna|let|char|string|input)[ _])*"
is_string_name = re.compile(  # "X", "s_1", "S[0]", "String A", "Enter the first string"
    rf"(?i){_BEFORE}(?:{_STRING}(?:[ _#]*(?:\d+|\w|one|two))?"
    r"|\$?[^\W\d](?:_?\d+|\[.*\]|_\{?\w\}?|['′])?)"
).fullmatch
is_sequence = re.compile(r"[ACGTUN-]{3,}+|[acgtun]{4,}+|[A-Z*-]{10,}+|[01]{5,}+").fullmatch
_is_word = re.compile(r"[^\W_]++|[A-Z*-]++").fullmatch
_NUMBERED = re.compile(
    r'("?)(?P<stem>[^\W\d]{1,12}[ #-]?|#?)(?P<number>[0-9]{1,5})\1'
    r"(?P<mark>[).:](?![0-9])|:[ \t]| ?(?:->|=>|→| -) |[ \t]*+[,;|]|[ \t])[ \t]*+"
)
_ANSWER = re.compile(r"(?i)(expected )?(output|explanation|answer|result|lcs|lcs length) ?[:=]")
_AND = r" (?:and|vs\.?|&) "
_BETWEEN_STRINGS = {
    "tabs": r"\t",
    "semicolons": r"[;；]",
    "bars": r" [|/] ",
    "commas": rf"[,，、](?:{_AND})?|{_AND}(?=[^,]*+$)",
    "spaces": rf"{_AND}| ",
}


def literal(source: Source) -> Records:
    """Every line as it stands."""
    source.note_blanks()
    return Records([line.text for line in source.lines], (), "lines", source.lines)


def blocks(source: Source) -> Records:
    """Strings that are wrapped over lines, with blank lines between them."""
    found = re.split(r"\n\s*\n", source.text.strip(), maxsplit=MAX_STRINGS)
    return Records(["".join(block.split()) for block in found])


def read(source: Source, *, as_list: bool = False) -> Records:
    """The strings of typed text. `as_list` splits every line, as a lone line always is."""
    if (strings := _json_list(source.text)) is not None:
        return Records(strings, format="list")
    comments = _comments(source.lines)
    kept = [line for line in source.lines if line not in comments]
    records = fit(kept, source.letters, source.notes, source.least, as_list)
    if not (records or (comments and _are_plain(kept))):
        if kept[0].text[0] == ">" != kept[-1].text[0]:
            advice = remedy("read it as FASTA", format="fasta")
            source.notes.append(f'The text starts with ">" but does not look like FASTA. {advice}')
        return literal(source)
    source.note_skipped(sorted(comments), "comments", KEEP_LINES)
    source.note_blanks()
    return records or Records([line.text for line in kept], (), "lines", kept)


def fit(
    lines: list[Line], letters: str, notes: list[str], least: int = 2, as_list: bool = False
) -> Records | None:
    """The strings, if the lines fit a form."""
    for found, dropped, format in _cuts(lines, letters, least, as_list):
        announced, values = counts.separated(found)
        if len(values) > MAX_STRINGS:
            raise too_many_strings()
        if announced:
            shown = listed([quote(value.label + value.text) for value in announced], most=3)
            dropped.append(f"{shown}, as the number of strings or their lengths")
        if len(values) >= least and (strings := _strings(values, letters, dropped)) and dropped:
            notes.append(f"Dropped {'; '.join(dropped)}. {KEEP_LINES}")
            ids = [_name(value.label) for value in values]
            is_named = all(ids) and len({*ids}) == len(ids)
            return Records(strings, ids * is_named, format, [v.line for v in values if v.line])
    return None


def _json_list(text: str) -> list[str] | None:
    if not re.match(r'\s*+\[\s*+"', text) or text.count(",") > 10 * MAX_STRINGS:
        return None
    try:
        found = json.loads(text)
    except (ValueError, RecursionError):
        return None
    return found if all(isinstance(item, str) for item in found) else None


def _comments(lines: list[Line]) -> set[Line]:
    """A comment starts with a mark that no string uses, and has a space or nothing else."""
    plain = "\n".join(x.text[:300] for x in lines[:200] if not x.text.startswith(COMMENT_MARKS))
    unused = tuple(mark for mark in COMMENT_MARKS if plain and mark not in plain)
    marked = [line for line in lines if line.text.startswith(unused)]
    worded = {line for line in marked if re.match(r"\W+ |\W+\w+ [\w ,]+$", line.text)}
    if len(lines) == len(worded) + 1 and re.fullmatch(r"""(?!.*["']|.*=.*=).*[a-z].*""", plain):
        return set()  # one sentence or line of code is left: better two strings than its words
    return worded and worded | {line for line in marked if not line.text.strip("#;/%!-=")}


def _are_plain(lines: list[Line]) -> bool:
    """Whether lines are words or sentences. Among lines of code, a comment is one more line."""
    starts = [line.text[:300] for line in lines]
    patterns = (r"[\w ,.!?'’*-]+", r"(?!.*\w\(.*\);?$)\S+")
    return any(all(re.fullmatch(pattern, start) for start in starts) for pattern in patterns)


def _cuts(lines: list[Line], letters: str, least: int, as_list: bool) -> Iterator[Cut]:
    """Each way to cut the text into values, from the most marked to the plainest."""
    texts = [line.text for line in lines]
    yield _numbered(texts), [], "lines"
    found, dropped = grammar.values("\n".join(texts)), []
    asked = list(takewhile(lambda value: not _ANSWER.match(value.label), found))
    are_named = bool(asked) and all(is_string_name(_name(value.label)) for value in asked)
    answers = found[len(asked) :]
    if answers and are_named and all(_ANSWER.match(value.label) for value in answers):
        found, dropped = asked, [f"the answer {quote(answers[0].label + answers[0].text)}"]
    is_lone = as_list or (least > 1 and len(texts) == 1)
    is_list = is_lone or (least > 1 and len(found) == 1)
    while is_list and len(found) == 1 and found[0].kind == "list":
        dropped.append(f"the brackets and all else around {quote(found[0].text)}")
        inner = (line.strip().rstrip(",") for line in found[0].text.splitlines())
        found = grammar.values("\n".join(filter(None, inner)))
    if is_list and all(v.label or v.kind != "bare" or _is_word(v.text) for v in found):
        yield found, [*dropped, "the spaces and separators between the strings"], "list"
    elif are_named or len(found) <= len(texts):  # more would be rows of quoted letters
        yield found * any(v.label or v.kind != "bare" for v in found), dropped.copy(), "lines"
    if is_lone or (is_list and re.match("(?i)(input|strings|sequences):", texts[0])):
        quoted = re.findall(rf"(?<!\w)(?:{QUOTED})(?!\w)", "\n".join(texts))
        yield grammar.values("\n".join(quoted)), ["all that is not in quotes"], "list"
        if len(found) == 1 and found[0].kind == "bare":
            dropped += [f"the label {quote(found[0].label.strip())}"] * bool(found[0].label)
            texts = [found[0].text]
        marks, parts = _parts("\n".join(texts), letters)
        if len(parts) > 2 and len({*parts}) > 1 and max(map(len, parts)) == 1:
            raise InputError(
                "This is one string, letter by letter; an instance needs at least two."
            )
        dropped.append(f"the {marks} between {counted(len(parts), 'string')}")
        yield grammar.values("\n".join(parts)), dropped.copy(), "list"
        yield list(map(Value, parts)), dropped, "list"
    if re.fullmatch(r"(?:[^\W_]++,\n)++[^\W_]++,?", "\n".join(texts)):
        yield [Value(text.rstrip(",")) for text in texts], ["the commas at line ends"], "lines"
    yield [Value(line.text, line=line) for line in lines], [], "lines"


def _parts(text: str, letters: str) -> tuple[str, list[str]]:
    """The name of the strongest separator in `text`, and what stands between such."""
    halves = re.split(_AND, text, maxsplit=2)
    between = {'"and"': _AND} if all(re.search("[ ,]", half) for half in halves) else {}
    for name, mark in (between | _BETWEEN_STRINGS).items():
        is_kept = text.startswith(("# ", "// ")) or (name, letters) == ("spaces", "tokens")
        if re.search("[,，、]" if name == "commas" else mark, text) and not is_kept:
            text = text if "." in text[:-1] else text.removesuffix(".")
            parts = re.split(f"{mark}|\n", text, maxsplit=10 * MAX_STRINGS)
            return name, [part.strip() for part in parts if part.strip()]
    return "line ends", text.split("\n")


def _numbered(texts: list[str]) -> list[Value]:
    """Values after labels that only their counting gives away: "1 AC", "seq1,AC", "seq1⏎AC"."""
    if len(texts) % 2 == 0 and all(re.fullmatch(r"\D{1,13}\d{1,5}", text) for text in texts[::2]):
        texts = [f"{name} {text}" for name, text in zip(texts[::2], texts[1::2], strict=True)]
    labels = [label for text in texts if (label := _NUMBERED.match(text))]
    if len(labels) < max(2, len(texts)) or len({label["stem"] for label in labels}) > 1:
        return []
    stem, numbers = labels[0]["stem"].rstrip(" _#-"), [int(label["number"]) for label in labels]
    is_named = re.fullmatch(_STRING, stem.lower())
    if not (is_named or numbers in ([*range(len(texts))], [*range(1, len(texts) + 1)])):
        return []
    found = []
    for label in labels:
        rest, mark = label.string[label.end() :], label["mark"]
        is_first_item = mark.strip() in ",;|" and re.match(rf"{re.escape(stem)}-?[0-9]", rest)
        if is_first_item or rest[:1] in "=:" or len(value := grammar.values(rest)) != 1:
            return []
        # "1 May", "node1 up" and "img_01.jpg" count too: a weak mark needs a plain string.
        is_file = label[0].endswith(".") and (stem or len({text[-4:] for text in texts}) == 1)
        is_weak = stem or mark == " " or label[0].endswith(".")
        is_plain = is_sequence(rest) or (rest.isupper() and not (stem and mark == " "))
        if is_file or (is_weak and not (is_named or is_plain or value[0].kind != "bare")):
            return []
        found.append(value[0]._replace(label=label[0] + value[0].label))
    return found


def _strings(found: list[Value], letters: str, dropped: list[str]) -> Strings | None:
    """The values' strings, if all were written in one way, so that the way is no part of them."""
    kinds, labels = {value.kind for value in found}, [v.label for v in found if v.label]
    texts = [v.text.rstrip(",;.") if labels and v.kind == "bare" else v.text for v in found]
    strings: Strings | None = texts
    if not (_labels_fit(found, texts, letters) if labels else len(kinds) == 1):
        return None
    if "list" in kinds:
        strings = _bracketed(texts, letters) if len(kinds) == 1 else None
    elif letters == "auto" and kinds == {"bare"} and (rows := items.letter_lists(texts)):
        strings = rows
        dropped.append("the separators between letters")
    if labels:
        shown = listed([quote(label.strip(), 24) for label in labels], most=3)
        dropped.append(f"the label{'s' * (len(labels) > 1)} {shown}")
    dropped += ["the quotes around the strings"] * ("quoted" in kinds)
    dropped += ["the brackets and separators of each string"] * ("list" in kinds)
    return strings


def _labels_fit(found: list[Value], texts: list[str], letters: str) -> bool:
    """Labels differ, and what follows one is a single word, quoted, in brackets or a list."""
    names = [_name(value.label) for value in found]
    is_heading = len(found) > 1 and not any(value.label for value in found[1:])
    is_counted = not is_heading and all(re.fullmatch(r"\D*\d+|", name) for name in names)
    is_named = all(map(is_string_name, names))
    bare = [text for text, value in zip(texts, found, strict=True) if value.kind == "bare"]
    is_item = re.search(r"\w[.)\]]\s+$", found[0].label)  # a list counts, and "J. Smith" does not
    if is_heading:
        are_labels = not bare or "\n" in found[0].label
    elif len({*names}) < len(names):  # only bullets and words for "string" may repeat
        are_labels = len({*names}) == 1 and bool(re.fullmatch(f"{_STRING}|", names[0]))
    elif is_item:
        are_labels = bool(re.match(r"(?i)\D*[01] \D*[12]\b|a b|i ii", " ".join(names)))
    else:
        are_labels = len(found) > 1 or is_named
    if not are_labels or not (is_heading or all(value.label for value in found)):
        return False
    if is_named or is_heading or is_counted:
        are_words = all(_is_word(text) and not re.fullmatch(r"\d\d?", text) for text in bare)
        return all(bare) and (are_words or letters == "tokens" or bool(items.letter_lists(bare)))
    # Other labels may start a message: "Connection timed out: host", "port: 80", "他说：你好".
    words = max(len(name.split()) for name in names)
    are_words = all(text.isalpha() and text.lower() != text.upper() for text in bare)
    are_capitals = all(_is_word(text) and text.isupper() for text in bare)
    is_single = words == 1 and (are_words or bool(items.letter_lists(bare)))
    return not bare or is_single or (words < 3 and are_capitals)


def _bracketed(texts: list[str], letters: str) -> Strings | None:
    """What brackets hold, if it is letters. "<img src=x>" and "(a + b)" are strings."""
    if letters != "tokens" and all(re.fullmatch(rf"\w++|{QUOTED}", text) for text in texts):
        return [grammar.values(text)[0].text for text in texts]
    has_words = letters == "tokens" or all("," in text or " " not in text for text in texts)
    word = r"|[\w.']++|[^\s()\[\]{}<>]" * has_words
    rows = items.split(texts, f"{QUOTED}|{items.LETTER}{word}")
    if rows and letters == "chars" and any(len(item) != 1 for row in rows for item in row):
        return texts
    return rows if rows and any(rows) else None


def _name(label: str) -> str:
    """A label's last line, without its marks.

    >>> _name("Input: text1 = "), _name("1) "), _name("- ")
    ('text1', '1', '')
    """
    last = re.split(r"\n(?=.*\S)|: (?=.*\w.*[=:])(?!&?\w+ =)|(?<=put): (?=\w)", label)[-1]
    return last.rstrip(' \t\n"=:：＝<->→←.),;|*•–').lstrip('( "').strip("[]" * last.startswith("["))
