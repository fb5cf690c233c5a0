"""Numbers that announce strings, as in programming contests. They go only if they are right."""

import re

from lcsviz.inputs import grammar
from lcsviz.inputs.grammar import Value
from lcsviz.inputs.wording import KEEP_LINES, listed, quote
from lcsviz.model.errors import InputError

_COUNTS = re.compile(r"(?:(?:0|[1-9][0-9]{0,8})(?:[ \t,;]++|\Z))++")
_PREFIX = re.compile(r"([0-9]{1,5})[ \t]++(?=\S++[ ,])")
_MOST_HEADER_LINES = 3  # test cases, strings, lengths


def without_counts(found: list[Value], notes: list[str]) -> list[Value]:
    """The values that are strings. A number that seems to count, but is wrong, is an error."""
    if len(found) < 2 or not any(value.text[:1].isdigit() for value in found):
        return found
    for start in range(min(_MOST_HEADER_LINES, len(found) - 2) + 1):
        header, rest = found[:start], found[start:]
        if not all(map(_numbers, header)):
            break
        lengths, strings = _lengths_and_strings(rest, has_header=bool(header))
        is_framed = not found[0].label and all(v.label or v.kind != "bare" for v in strings)
        is_sure = bool(lengths) or is_framed or not any(map(_is_numeric, strings))
        is_tiny = all(value.text.isdigit() and len(value.text) < 3 for value in found)
        announced = [number for value in header for number in _numbers(value)]
        if (header or lengths) and not is_tiny and _fits(announced, strings, is_sure):
            shown = listed([quote(v.label + v.text) for v in header + lengths], most=3)
            notes.append(f"Read {shown} as the number of strings or their lengths. {KEEP_LINES}")
            return strings
    if doubt := _doubt(found):
        raise InputError(
            f"{quote(doubt.label + doubt.text)} could be a header or a length, but it does not "
            "plainly give the number of strings or their lengths. If it is one, mend or delete it, "
            f"and check that no string is missing. {KEEP_LINES}"
        )
    return found


def _numbers(value: Value) -> list[int]:
    is_counts = value.kind == "bare" and len(value.text) < 1000 and _COUNTS.fullmatch(value.text)
    return [int(number) for number in re.findall("[0-9]+", value.text)] if is_counts else []


def _is_numeric(value: Value) -> bool:
    return value.kind != "quoted" and grammar.is_list_of(r"[-+.0-9]++", value.text)


def _sizes(value: Value) -> set[int]:
    """A string's length in characters, and in items."""
    items = len(grammar.items(value.text))
    if _is_numeric(value):
        return {items} if items > 1 else {1, len(value.text)}
    return {len(value.text), items} if items > 1 else {len(value.text)}


def _lengths_and_strings(rest: list[Value], has_header: bool) -> tuple[list[Value], list[Value]]:
    """The length before each string, on a line of its own or before a list, if each has one."""
    pairs = list(zip(rest[::2], rest[1::2], strict=False))
    if len(rest) < 4 or len(rest) % 2 or not all(_is_length(*pair) for pair in pairs):
        is_plain = has_header or not any(map(_is_numeric, rest))
        pairs = _prefixed(rest) if is_plain else []
    return ([length for length, _ in pairs], [string for _, string in pairs] or rest)


def _is_length(length: Value, string: Value) -> bool:
    return len(numbers := _numbers(length)) == 1 and numbers[0] in _sizes(string)


def _prefixed(rest: list[Value]) -> list[tuple[Value, Value]]:
    pairs = [
        (Value(match[1]), value._replace(text=value.text[match.end() :]))
        for value in rest
        if value.kind == "bare" and (match := _PREFIX.match(value.text))
    ]
    return pairs if len(pairs) == len(rest) and all(_is_length(*pair) for pair in pairs) else []


def _fits(announced: list[int], strings: list[Value], is_sure: bool) -> bool:
    """Whether a header reads: [1 test case] [the count] [the one length, or each length].

    Any number may follow the count, as the alphabet's size, if the header cannot be a string.
    """
    count, sizes = len(strings), list(map(_sizes, strings))
    if not announced or (is_sure and len(announced) == 2 and announced[0] == count):
        return True
    if not is_sure and (announced == [1] or 1 < len(announced) >= max(map(max, sizes))):
        return False  # "2 3 3" above two lists of three is a third
    for before in [[], [count]] + [[1], [1, count]] * is_sure:
        lengths = announced[len(before) :]
        if announced[: len(before)] == before:
            lengths *= count if len(lengths) == 1 else 1
            fitting = (length in size for length, size in zip(lengths, sizes, strict=False))
            if len(lengths) in (0, count) and all(fitting):
                return True
    return False


def _doubt(found: list[Value]) -> Value | None:
    """A value that is more like a count than like the others."""
    numeric = [value for value in found if _numbers(value)]
    others = [value for value in found if not _numbers(value)]
    if numeric and len(others) > 1 and not any(re.search("[0-9]", v.text) for v in others):
        most = 2 * max(len(found), *(len(value.text) for value in others))
        counts = (v for v in numeric if v is found[0] or min(_numbers(v)) <= most)
        return next(counts, None)
    if not all(map(_is_numeric, found)):
        return None
    sizes = [len(grammar.items(value.text)) for value in found]
    first, count = _numbers(found[0]), len(found) - 1
    if _prefixed(found) or (len(first) > 1 and max(sizes[1:]) == 1 < count):
        return found[0]
    if sum(size > 2 for size in sizes) > 1:
        lengths = len(first) == count and any(map(int.__eq__, first, sizes[1:]))
        if 0 < len(first) < min(4, *sizes[1:]) and (first[0] == count or lengths):
            return found[0]
        return next((value for value in numeric if len(_numbers(value)) == 1), None)
    return None
