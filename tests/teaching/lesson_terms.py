"""Which lesson brings in which term."""

import re

from lcsviz.teaching.lessons.library import lesson_files

TERMS = {
    "exact": r"[Dd]omina\w+|[Ll]ayers?|exact diagram",
    "bounds": r"UB[123]?|[Bb]ounds?",
    "order": r"Z\^?lp|f|Q|[Oo]pen( list)?|[Ss]elect\w*",
    "merging": r"A\*C|φ|[Mm]erg\w+|[Rr]elax\w+",
    "labels": r"[Ll]abel\w*|L1|[Cc]ollectors?|[Ll]ong arcs?",
    "absorption": r"[Aa]bsor\w+",
    "delta": r"L2|Δ|[Dd]ynamic",
    "reexpansion": r"[Rr]e-expan\w+|[Rr]eopen\w*",
    "layers": r"TDC|β|[Bb]eam|[Ll]ower bound|[Rr]estricted",
    "third-string": r"[Tt]riples?",
    "map": r"[Mm]aps?|[Pp]lane",
    "branch-and-bound": r"[Bb]ranch\w*|[Ss]ubproblems?|[Pp]run\w+|exact part",
    "reduction": r"[Rr]educ\w+|[Cc]ompletions?|[Jj]oin\w*",
}


def too_early(lesson, text, part=None):
    """The words of `text` that only a later lesson explains, unless `part` sets them in bold."""
    names = list(lesson_files())
    later = [TERMS[name] for name in names[names.index(lesson) + 1 :]]
    words = {found[0] for terms in later for found in re.finditer(rf"\b({terms})\b", text)}
    bold = re.findall(r"\*\*(.+?)\*\*", part.text) if part and part.task else []
    return sorted(words - {*bold, *(term.replace("^", "") for term in bold)})
