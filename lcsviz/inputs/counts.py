"""The form "counts": numbers that announce strings, as in contests. They go only if right."""

import re

from lcsviz.inputs import items
from lcsviz.inputs.grammar import Value

_COUNTS = re.compile(r"(?:(?:0|[1-9][0-9]{0,8})(?:[ \t,;]++|\Z))++")
_PREFIX = re.compile(r"([0-9]{1,5})[ \t]++(?=\S++[ ,])")
_MOST_HEADER_LINES = 3  # test cases, strings, lengths


def separated(found: list[Value]) -> tuple[list[Value], list[Value]]:
    """The values that are counts, and those that are strings."""
    if all(value.text.isdigit() and len(value.text) < 3 for value in found):
        return [], found
    for start in range(min(_MOST_HEADER_LINES, len(found) - 2) + 1):
        header, rest = found[:start], found[start:]
        if not all(_numbers(value) and (rest[-1].label or not value.label) for value in header):
            break
        lengths, strings = _lengths_and_strings(rest, has_header=bool(header))
        is_marked = not found[0].label and all(v.label or v.kind != "bare" for v in strings)
        is_sure = bool(lengths) or is_marked or not any(map(_is_numeric, strings))
        announced = [number for value in header for number in _numbers(value)]
        if (header or lengths) and _fits(announced, strings, is_sure):
            return header + lengths, strings
    return [], found


def prefixed(found: list[Value], has_header: bool = False) -> list[tuple[Value, Value]]:
    """Each list's length and the list, if all start with their length."""
    pairs = []
    for value in found:
        if value.kind != "bare" or not (match := _PREFIX.match(value.text)):
            return []
        pairs.append((Value(match[1]), value._replace(text=value.text[match.end() :])))
        if not _is_length(*pairs[-1]):
            return []
    return pairs if has_header or items.letter_lists([each.text for _, each in pairs]) else []


def _numbers(value: Value) -> list[int]:
    is_counts = value.kind == "bare" and len(value.text) < 1000 and _COUNTS.fullmatch(value.text)
    return [int(number) for number in re.findall("[0-9]+", value.text)] if is_counts else []


def _is_numeric(value: Value) -> bool:
    return value.kind != "quoted" and not re.search(r"[^-+.0-9\s,;|]", value.text[:200])


def _sizes(value: Value) -> set[int]:
    """A string's length in characters, and in items."""
    count = len(items.cut(value.text))
    if _is_numeric(value):
        return {count} if count > 1 else {1, len(value.text)}
    return {len(value.text), count} if count > 1 else {len(value.text)}


def _lengths_and_strings(rest: list[Value], has_header: bool) -> tuple[list[Value], list[Value]]:
    """The length before each string, on a line of its own or before a list, if each has one."""
    pairs = list(zip(rest[::2], rest[1::2], strict=False))
    if len(rest) < 4 or len(rest) % 2 or not all(_is_length(*pair) for pair in pairs):
        pairs = prefixed(rest, has_header) if has_header or not any(map(_is_numeric, rest)) else []
    return ([length for length, _ in pairs], [string for _, string in pairs] or rest)


def _is_length(length: Value, string: Value) -> bool:
    return len(numbers := _numbers(length)) == 1 and numbers[0] in _sizes(string)


def _fits(announced: list[int], strings: list[Value], is_sure: bool) -> bool:
    """Whether a header reads: [1 test case] [the count] [the one length, or each length].

    Any number may follow the count, as the alphabet's size, if the header cannot be a string.
    """
    count = len(strings)
    if not announced or (is_sure and len(announced) == 2 and announced[0] == count):
        return True
    is_longest = all(len(announced) >= max(_sizes(string)) for string in strings)
    if not is_sure and (announced == [1] or (len(announced) > 1 and is_longest)):
        return False  # "2 3 3" above two lists of three is a third
    for before in [[], [count]] + [[1], [1, count]] * is_sure:
        lengths = announced[len(before) :]
        lengths *= count if len(lengths) == 1 else 1
        fitting = (n in _sizes(string) for n, string in zip(lengths, strings, strict=False))
        if announced[: len(before)] == before and len(lengths) in (0, count) and all(fitting):
            return True
    return False
