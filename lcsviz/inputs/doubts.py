"""The general check on what was read. It changes nothing: each doubt is a note with a remedy."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import pairwise
from operator import and_
from statistics import median_high

from lcsviz.inputs import counts, forms, spreadsheet
from lcsviz.inputs.forms import is_sequence
from lcsviz.inputs.grammar import Value
from lcsviz.inputs.notes import AS_TOKENS, explain, remedy
from lcsviz.inputs.source import COMMENT_MARKS, Line, Records
from lcsviz.inputs.wording import listed, quote, visible
from lcsviz.model.instance import DOUBT, Instance

_STRINGS, _LETTERS = 50, 256  # enough to judge by
_WRAP_WIDTH = 40


def about(instance: Instance) -> list[str]:
    """The doubts about strings that have no notes, such as a link's, without remedies."""
    found = check(instance, Records(instance.strings, instance.ids), "auto", "auto", ())
    return [explain(doubt).text for doubt in found]


def check(
    instance: Instance, records: Records, format: str, letters: str, skipped: Iterable[int]
) -> list[str]:
    """The doubts about `instance`, which was made of `records` with these options."""
    strings, lines = instance.strings, records.lines
    typed = [line.text[:80] for line in lines] or [instance.spell(s[:80]) for s in strings]
    found = [_about_lines(lines)] if lines and format == "auto" else []
    found += [_about_parts(typed)] if records.format == "list" and not records.ids else []
    odd, why = _odd_strings(strings, typed), "holds the answer down"
    if not odd and format == "auto" and [line.text for line in lines] == list(strings):
        odd, why = _line_in_the_way(lines), "was read as a string"
    if odd:
        ids = [f"{visible(name[:40])}: " for name in records.ids] or [""] * len(strings)
        shown = [f"{lines[n].number if lines else n + 1} ({ids[n]}{quote(typed[n])})" for n in odd]
        noun, many = "Line" if lines else "String", len(odd) > 1
        kind = "look like titles or strays: each" if many else "looks like a title or a stray: it"
        note = f"{noun}{'s' * many} {listed(shown)} {kind} is unlike the rest, and {why}."
        if records.numbers:
            skip = ",".join(map(str, sorted({*skipped, *(records.numbers[n] for n in odd)})))
            note += " " + remedy(f"leave out the odd {noun.lower()}{'s' * many}", skip=skip)
        found.append(note)
    elif not instance.token_names and format != "lines":
        starts = [string[:_LETTERS] for string in strings[:_STRINGS]]
        is_typed = records.format in ("lines", "strings")
        is_sheet = instance.name.lower().endswith((".csv", ".tsv"))
        columns = is_typed and _about_columns(starts, is_sheet)
        is_aligned = len({*instance.lengths}) == 1
        found.append(columns or _about_marks(starts * (letters == "auto"), is_aligned))
    return [DOUBT + doubt for doubt in found if doubt]


def _sample(string: str, size: int) -> str:
    """Stretches from all over a long string: a genome may start with a run of N."""
    step = max(len(string), size) // 8
    return "".join(string[at : at + size // 8] for at in range(0, len(string), step))


def _odd_strings(strings: Sequence[str], typed: Sequence[str]) -> list[int]:
    """The places of strings that are unlike the rest, and that each hold the answer down.

    The answer is at most the number of letters that all strings have. A string holds it down if it
    cuts that number to its trait's share: the more often a trait comes by chance, the smaller the
    share. tests/inputs/test_plain.py counts the false alarms.
    """
    samples = [_sample(s, _LETTERS if len(strings) < 2000 else 64) for s in strings]
    holders = Counter(letter for sample in samples for letter in set(sample))
    usual = {letter for letter, count in holders.items() if count >= max(2, len(strings) / 2)}
    length = median_high(map(len, strings))
    are_lists = 2 * sum(bool(re.search(r"\d[ ,\t]", text)) for text in typed) >= len(typed)

    def is_count(n: int) -> bool:
        is_outer = n in (0, 1, len(strings) - 1) or len(strings[n]) == 1
        is_few = re.fullmatch(r"-?\d+(?:[ ,\t]+-?\d+){0,2}", typed[n])
        return bool(is_few) and are_lists and is_outer and len(strings[n]) < min(length, 4)

    def is_short(n: int) -> bool:
        is_outer = n in (0, len(strings) - 1) or typed[n] == typed[-1]
        return is_outer and 3 <= len(strings[n]) <= length / 5

    def unusual(n: int) -> float:
        return sum(map(samples[n].count, set(samples[n]) - usual)) / len(samples[n])

    def is_foreign(n: int) -> bool:
        if len(samples[n]) < 10:
            return len(usual) > 2 and unusual(n) == 1
        return 3 * len(usual.intersection(samples[n])) <= len(usual) or unusual(n) >= 0.6

    traits: list[tuple[Callable[[int], object], float]] = [
        (lambda n: not any(map(str.isalnum, typed[n])), 0.7),
        (lambda n: not re.search(r"[^\W\d]|\d[-/:.]\d", typed[n]), 0.7),
        (is_count, 0.7),
        (is_short, 0.4),
        (is_foreign, 0.4),
        (lambda n: len(usual) < 6 and len(samples[n]) >= 20 and unusual(n) > 0.12, 0.88),  # RNA
        (lambda n: not typed[n].isupper() and {*typed[n].upper()} - usual, 0.4),
        (lambda n: re.search(r"[ :]", typed[n]), 0.4),
    ]
    rest, shares = set(range(len(strings))), dict[int, float]()
    for trait, share in traits:
        group = {n for n in rest if strings[n] and trait(n)}
        is_mark = share == 0.7 and all(len(strings[n]) < min(length, 12) for n in group)
        if len(rest - group) >= (1 if is_mark else max(2, len(group))):
            shares |= dict.fromkeys(group, share)
            rest -= group
    common = reduce(and_, (Counter(samples[n]) for n in rest)) if shares else Counter()
    alike = max(2, min(7, *(len(samples[n]) / 3 for n in rest)))
    return [
        n
        for n, share in sorted(shares.items())
        if common.total() >= (1 if share == 0.7 else alike)
        and (common & Counter(samples[n])).total() <= share * common.total()
    ]


def _line_in_the_way(lines: Sequence[Line]) -> list[int]:
    """The place of a first or last line that is a comment, a heading, or keeps a form off."""
    first, *others = (line.text[:_LETTERS] for line in lines)
    is_comment = first.startswith(COMMENT_MARKS) and not any(first[0] in text for text in others)
    if len(others) < 2 or sum(len(line.text) for line in lines) > 2000:
        return []
    is_count = re.fullmatch(r"[\d ,]+", first) and not re.search(r"\d", "".join(others))
    if is_comment or is_count or re.fullmatch("(?i)(seq|string|name|id)s?", first):
        return [0]
    ends = (0, len(others))
    return [n for n in ends if forms.fit([x for x in lines if x != lines[n]], "auto", [])][:1]


def _about_lines(lines: Sequence[Line]) -> str | None:
    """On lines that may not be one string each."""
    first = quote(lines[0].text)
    inner = {len(a.text) for a, b in pairwise(lines) if b.number == a.number + 1}
    has_blocks = any(b.number > a.number + 1 for a, b in pairwise(lines))
    is_ragged = len({len(line.text) for line in lines}) > 1
    if has_blocks and is_ragged and len(inner) == 1 and min(inner) >= _WRAP_WIDTH:
        advice = remedy("join the lines of each block", format="blocks")
        return f"{first} seems to start a long string that is wrapped to one width. {advice}"
    if counts.prefixed([Value(line.text) for line in lines[:_STRINGS]]):
        advice = remedy("drop the lengths", format="benchmark", letters="tokens")
        return f"Each line starts with what could be its length, as {first} does. {advice}"
    return None


def _about_parts(parts: list[str]) -> str | None:
    """On strings that shared a line."""
    if re.fullmatch(r"[1-9]\d{0,2} [1-9]\d{0,2}", line := " ".join(parts)):
        return f"{quote(line)} could be the header of a file that is cut off."
    around = re.compile(r"(?i)\b(?:lcs|subsequence|seq\d)\b|^[^(\[]*[)\]]$").search
    part = next(filter(around, parts), "")
    return part and f"{quote(part)} seems to be a name, or part of a sentence, not a string."


def _is_capitals(text: str) -> bool:
    return bool(re.fullmatch("[A-Z][A-Z*-]+", text) or is_sequence(text))


def _about_columns(starts: list[str], is_sheet: bool) -> str | None:
    """On strings that seem to hold a name, a label or code beside their letters."""
    if all(re.search(r"""[(=] ?(["'])\w{3,}\1.*[);]$""", start) for start in starts):
        advice = remedy("read only what is in quotes", format="list")
        return f"{quote(starts[0])} seems to hold code around a string in quotes. {advice}"
    mark, rows = spreadsheet.columns(starts)
    width, is_short = min(map(len, rows)), mark != " " or max(map(len, rows)) < 4
    is_terse = mark in "\t;,|" and all(cell.count(" ") < 2 for cell in rows[0])
    header = (
        rows.pop(0) if is_terse and rows[2:] and any(map(spreadsheet.is_about, rows[0])) else []
    )
    if width > 1 and is_short:
        is_even = all(len(row) == width for row in rows)
        places = range(width) if mark != " " or is_even else (0, -1)
        place = max(places, key=lambda n: (sum(_is_capitals(row[n]) for row in rows), n % width))
        cells, names = [row[place] for row in rows], [row[place == 0] for row in rows]
        is_clear = all(map(is_sequence, cells)) or not any(map(str.isupper, names))
        is_clear = is_clear and (place != 0 or (mark in " \t;,|" and width == 2))
        is_named = is_clear and all(map(_is_capitals, cells)) and not all(map(is_sequence, names))
        is_named = is_named and all(cell.count(" ") < 2 for row in rows for cell in row)
        labels = {name for name in names if forms.is_string_name(name) and name + mark != "a "}
        are_texts = not any(re.fullmatch(r"\d{0,4}|.*[(+;].*", cell) for cell in cells)
        is_table = header or mark == "\t" or (is_sheet and mark in ";,|")
        if (
            is_table
            or is_named
            or (place and is_even and are_texts and len(labels - {"I"}) == len(rows))
        ):
            name = header[place] if header and header[place].isprintable() else ""
            advice = remedy("read only the column of strings", column=name or place + (place >= 0))
            return (
                f"{quote(starts[bool(header)])} seems to hold a name, a label or other columns "
                f"beside the string {quote(cells[0])}. {advice}"
            )
    return None


def _about_marks(starts: list[str], is_aligned: bool) -> str | None:
    """On strings that seem to share gaps, separators or marks around their letters."""
    marks = "".join(sorted({c for c in "".join(starts) if not c.isalnum()}))
    rows = [re.findall(r"[^\W_]+", start) for start in starts]
    if not (0 < len(marks) < 5 and marks.isprintable() and all(rows)):
        return None
    joined, most = ["".join(row) for row in rows], max(map(len, rows))
    first = next(start for start in starts if not start.isalnum())
    are_words = all(map(str.isalpha, joined))
    are_residues = all(re.fullmatch("[A-Z]+|[acgtun]+|[01]+", text) for text in joined)
    is_regular = most > 2 and len({len(word) for row in rows for word in row[:-1] or row}) == 1
    mark, is_spaced = marks.strip(), any(re.search(r"\w \w", start) for start in starts)
    is_shared = len(mark) == 1 and 2 * sum(mark in start for start in starts) > len(starts)
    has_runs = any(re.search(r"--|^-|-$", start) for start in starts)
    what = advice = ""
    if {*marks} <= {*"-.~"} and are_words and not (is_regular and is_shared and not has_runs):
        is_long = all(map(is_sequence, joined))
        what = "gaps" * ((are_residues and (is_aligned or is_long)) or (has_runs and is_aligned))
    if not what and is_shared and most > 1 and not is_spaced:
        is_list = mark in ",;|" and (most > 2 or are_residues or " " not in marks)
        is_chain = is_regular or (most > 2 and are_words and mark not in "/\\._:'’")
        is_date = most < 5 and mark in "-./:" and not are_words
        if is_list or (is_chain and first[0].isalnum() and not is_date):
            split = remedy("split at the separators", split_at=mark)
            what, advice = "separators", f"{AS_TOKENS if is_list else split} "
    if marks == " ":
        is_dna = all(re.fullmatch("[ACGTUN]{6,}|[acgtun]{6,}|[01]+", text) for text in joined)
        is_single = sum(2 * (len(word) == 1) - 1 for row in rows for word in row) > 1
        is_blocks = is_regular and (len(rows[0][0]) >= 10 or all(map(str.isdigit, joined)))
        what = "separators" * (is_dna or is_single or (is_blocks and most > 3))
    elif most == 1 and all(not start[0].isalnum() for start in starts):
        what = what or "brackets or other marks" * (are_residues or first[0] == first[-1])
    note = f"The strings seem to hold {what} ({quote(marks)}), as {quote(first)} does."
    return what and f"{note} They count as letters. {advice}" + remedy(f"drop {what}", drop=marks)
