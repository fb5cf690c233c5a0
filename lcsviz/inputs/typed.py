"""Strings as people type them. A part of the grammar is dropped only if all strings have it.

What is not dropped stays a letter, and goes to the net in `frames`.
"""

import json
import re
from collections.abc import Sequence

from lcsviz.inputs import counts, frames, grammar, lines, spreadsheet
from lcsviz.inputs.grammar import NUMBER, Value
from lcsviz.inputs.source import Line, Records, Source, too_many_strings
from lcsviz.inputs.wording import KEEP_LINES, counted, listed, quote
from lcsviz.model.limits import MAX_STRINGS

_AND = r" (?:and|vs\.?|&) "
_BETWEEN_STRINGS = {
    "tabs": r"\t",
    "semicolons": r"[;；]",
    "bars": r" [|/] ",
    "commas": rf"[,，、](?:{_AND})?|{_AND}(?=[^,]*+$)",
    "spaces": rf"{_AND}| ",
}
_NUMBERED = re.compile(
    r'("?)(?P<stem>[^\W\d]{1,12}[ #-]?|#?)(?P<number>[0-9]{1,5})\1'
    r"(?:[):](?![0-9])|(?<![^\W\d][0-9])\.(?![0-9])|:[ \t]| ?(?:->|=>|→| -) "
    r"|(?P<gap>[ \t]*+[,;|]|[ \t]))[ \t]*+"
)
_DASHED = r"[^\W_](?: ?[-–] ?[^\W_])++"
_ANSWER = re.compile(r"(?i)(expected )?(output|explanation|answer|result|lcs|lcs length) ?[:=] ?\S")
_STRING_NAME = re.compile(r"(?i)(\b[^\W\d]|\d|string|text|sentence|first|second)\W*$")


def read(source: Source, *, as_list: bool = False) -> Records:
    """The strings of typed text. `as_list` splits every line, as a lone line always is."""
    if (items := _json_list(source)) is not None:
        return Records(items, format="list")
    kept = lines.without_comments(source)
    if answers := [line for line in kept[1:] if _ANSWER.match(line.text)]:
        source.note_skipped(answers, "the answer", KEEP_LINES)
        kept = sorted({*kept} - {*answers})
    source.note_blanks()
    notes: list[str] = []
    ends: list[str] = []
    kept = _without_final_marks(kept, ends)
    dropped = ends.copy()
    found = _numbered(kept) or grammar.values("\n".join(line.text for line in kept))
    if len(found) > len(kept) > 1 and not (as_list or any(value.label for value in found)):
        found = [Value(line.text) for line in kept]  # rows of quoted letters, or of columns
    is_list = as_list or (source.least > 1 and 1 in (len(kept), len(found)))
    found = _unpacked(found, source, as_list, dropped, notes) if is_list else found
    found = counts.without_counts(found, notes)
    if len(found) < source.least or not _is_uniform(found):
        found, dropped, notes = [Value(line.text) for line in kept], ends, []
        if as_list or (is_list and len(kept) == 1):
            parts = [part for value in found for part in _split(value.text, source, notes)]
            found = list(map(Value, parts))
        found = counts.without_counts(found, notes)
    if len(found) > MAX_STRINGS:
        raise too_many_strings()
    strings = _strings(found, source, dropped)
    if strings == [line.text for line in kept]:
        spreadsheet.refuse_unnamed_columns(source)
        notes += lines.doubts(kept)
    if found and all(isinstance(string, str) for string in strings):
        bare = [str(s) for s, value in zip(strings, found, strict=True) if value.kind != "quoted"]
        frames.refuse(bare, source.letters, is_split=is_list and not found[-1].label)
    if dropped:
        notes.append(f"Dropped {'; '.join(dropped)}. {KEEP_LINES}")
    source.notes += notes
    ids = [_name(value.label) for value in found]
    named = all(ids) and len({*ids}) == len(ids)
    return Records(strings, ids if named else (), "list" if is_list else "lines")


def _json_list(source: Source) -> list[str] | None:
    if not re.match(r'\s*+\[\s*+"', source.text) or source.text.count(",") > 10 * MAX_STRINGS:
        return None
    try:
        items = json.loads(source.text)
    except (ValueError, RecursionError):
        return None
    return items if all(isinstance(item, str) for item in items) else None


def _without_final_marks(kept: list[Line], dropped: list[str]) -> list[Line]:
    for mark in ",;":
        ended = len(kept) > 1 and all(line.text.endswith(mark) for line in kept[:-1])
        if ended and not any(mark in line.text.rstrip(mark) for line in kept):
            kept = [x._replace(text=text) for x in kept if (text := x.text.rstrip(mark + " "))]
            dropped.append(f'the "{mark}" that ends each line')
    return kept


def _numbered(kept: list[Line]) -> list[Value] | None:
    """Values after labels that only their counting gives away: "1 AC", "seq1,AC", "seq1⏎AC"."""
    texts = [line.text for line in kept]
    if len(texts) % 2 == 0 and all(re.fullmatch(r"\D{1,13}\d{1,5}", text) for text in texts[::2]):
        texts = [f"{name} {text}" for name, text in zip(texts[::2], texts[1::2], strict=True)]
    labels = [label for text in texts if (label := _NUMBERED.match(text))]
    if len(labels) < max(2, len(texts)) or len({label["stem"] for label in labels}) > 1:
        return None
    stem, numbers = labels[0]["stem"], [int(label["number"]) for label in labels]
    counting = numbers[0] < 2 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    if not (counting or (len(stem) > 1 and len({*numbers}) == len(numbers))):
        return None
    found = []
    for label in labels:
        rest = label.string[label.end() :]
        is_first_item = label["gap"] and re.match(rf"{re.escape(stem)}-?[0-9]", rest)
        if is_first_item or rest[:1] in "=:" or len(value := grammar.values(rest)) != 1:
            return None
        found.append(value[0]._replace(label=label[0] + value[0].label))
    return found


def _unpacked(
    found: list[Value], source: Source, as_list: bool, dropped: list[str], notes: list[str]
) -> list[Value]:
    """A lone value holds all the strings."""
    while len(found) == 1 and found[0].kind == "list":
        dropped += [f"the label {quote(found[0].label.strip())}"] * bool(found[0].label)
        dropped += ["the brackets around the list"]
        inner = [line.strip() for line in found[0].text.splitlines()]
        found = grammar.values("\n".join(line.rstrip(",") for line in inner if line))
    if len(found) > 1 and not as_list:
        dropped += ["the spaces and separators between the strings"] * (not found[0].label)
        return found
    unpacked = []
    for value in found:
        if value.kind == "bare":
            dropped += [f"the label {quote(value.label.strip())}"] * bool(value.label)
            unpacked += grammar.values("\n".join(_split(value.text, source, notes)))
        else:
            unpacked += grammar.values(value.text) if value.kind == "list" else [value]
    return unpacked


def _split(text: str, source: Source, notes: list[str]) -> list[str]:
    """The strings on one line, between the strongest separator that it has."""
    if text.startswith(("# ", "// ")):
        return [text]
    halves = re.split(_AND, text, maxsplit=2)
    between = {'"and"': _AND} if all(re.search("[ ,]", half) for half in halves) else {}
    for name, mark in (between | _BETWEEN_STRINGS).items():
        is_letters = name == "spaces" and source.letters == "tokens"
        if re.search("[,，、]" if name == "commas" else mark, text) and not is_letters:
            text = text if "." in text[:-1] else text.removesuffix(".")
            parts = re.split(mark, text, maxsplit=10 * MAX_STRINGS)
            parts = [part.strip() for part in parts if part.strip()]
            notes.append(f"Split the text at its {name}: {counted(len(parts), 'string')}.")
            if len(parts) == 2 and all(re.fullmatch("[1-9][0-9]{0,2}", part) for part in parts):
                notes.append("Two numbers could also be the header of a file that is cut off.")
            return parts
    return [text]


def _is_uniform(found: list[Value]) -> bool:
    """Whether the values were all written in one way, so that the way is no part of them."""
    kinds = {value.kind for value in found}
    bare = [value for value in found if value.kind == "bare"]
    if not all(value.text for value in bare):
        return False
    if len(kinds) > 1 and ("list" in kinds or not all(value.text.isalpha() for value in bare)):
        return False
    if "list" in kinds and not all(grammar.is_bracketed_list(value.text) for value in found):
        return False
    labels = [value.label for value in found]
    if len(found) > 1 and not any(labels[1:]):  # none, or a heading
        return not labels[0] or "\n" in labels[0] or not bare
    is_prose = any(":" in v.label and re.search(r"[a-z]{2} \w", v.text) for v in bare)
    if is_prose and not all(map(_STRING_NAME.search, labels)):
        return False
    return len({*labels}) == 1 or (all(labels) and len({*labels}) == len(labels))


def _strings(found: list[Value], source: Source, dropped: list[str]) -> list[str | list[str]]:
    if labels := [quote(value.label.strip(), 24) for value in found if value.label]:
        dropped.append(f"the label{'s' * (len(labels) > 1)} {listed(labels, most=3)}")
    kinds = {value.kind for value in found}
    dropped += ["the quotes around the strings"] * ("quoted" in kinds)
    dropped += ["the brackets around each string"] * ("list" in kinds)
    texts = [value.text for value in found]
    if labels and "." not in "".join(texts)[:-1] and " " not in texts[-1] and kinds == {"bare"}:
        dropped += ["the final mark"] * texts[-1].endswith((".", ";"))
        texts[-1] = texts[-1].rstrip(".;")
    if "list" in kinds:
        rows = [grammar.items(text) for text in texts]
        if max(map(len, rows), default=0) < 2 and source.letters != "tokens":
            return ["".join(row) for row in rows]
        if source.letters != "chars" or all(len(item) == 1 for row in rows for item in row):
            dropped.append("the separators between letters")
            return list(rows)
    if "quoted" in kinds and source.letters == "auto":
        return list(texts)
    return split_letters(texts, source.letters, dropped)


def split_letters(
    texts: Sequence[str], letters: str, dropped: list[str], gaps: Sequence[str] = ()
) -> list[str | list[str]]:
    """The texts as lists, if they are to be tokens or are all lists of letters or numbers.

    `gaps` narrows what may stand between letters.
    """
    if letters == "auto" and not gaps and all(re.fullmatch(_DASHED, text) for text in texts):
        texts = [re.sub("[-–]", " ", text) for text in texts]
    is_list = letters == "auto" and all(
        grammar.is_list_of(rf"""{NUMBER}|[^\W_]|[^\0-\x7f]|"\w"|'\w'""", text, *gaps)
        for text in texts
    )
    if letters != "tokens" and not is_list:
        return list(texts)
    rows = [grammar.items(text) for text in texts]
    if is_list and (max(map(len, rows), default=0) < 2 or frames.are_digit_strings(rows)):
        return list(texts)
    if is_list or any(" ".join(row) != text for row, text in zip(rows, texts, strict=True)):
        dropped.append("the separators between letters")
    return list(rows)


def _name(label: str) -> str:
    """A label's last line, without its marks.

    >>> _name("Input: text1 = "), _name("1) "), _name("- ")
    ('text1', '1', '')
    """
    last = re.split(r"\n|: ", label.rstrip(' \t\n"=:：＝<->→←.),;|*•–'))[-1]
    return last.lstrip('( "')
