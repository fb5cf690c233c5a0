"""Text formats that we do not read, and that would pass for one string to a line."""

import re
from collections.abc import Iterable

from lcsviz.inputs.source import Source
from lcsviz.inputs.wording import KEEP_LINES
from lcsviz.model.errors import InputError

_SAMPLE = 200
_TO_FASTA = "Save it as FASTA."
_TO_TEXT = "Save the strings as plain text, one to a line."
_RESIDUES = r"(?:[A-Z?.*-]{3,}+|[acgtun.-]{4,}+)"
_ROW = rf"(?:[ \t]++[0-9]++)?(?:[ \t]++{_RESIDUES})++(?:[ \t]++[0-9]++)?$"
"""What follows the name in a row of an alignment."""

# Marks of a format, at the start of any of the first lines.
_MARKS = (
    (r"@.*\n(?:[A-Za-z.*-]++\n)++\+.*\n.", "FASTQ", _TO_FASTA),
    (r"@(HD|SQ)\t", "SAM", _TO_FASTA),
    (r"LOCUS(?:  +\S|\s.* (?:bp|aa)\b)|ORIGIN\s*\n[0-9]+ [A-Za-z]", "GenBank", _TO_FASTA),
    (r"ID   \S.*;|SQ   (?i:sequence) ", "EMBL or UniProt", _TO_FASTA),
    (r"# STOCKHOLM ", "a Stockholm alignment", _TO_FASTA),
    (r"#(?i:nexus|mega)\b", "a NEXUS or MEGA alignment", _TO_FASTA),
    (r"\A>(P1|F1|D[LC]|R[LC]|N[13]);", "PIR", _TO_FASTA),
    (r"\A<(?i:!doctype html|html[ >]|\?xml )", "a web page or XML", _TO_TEXT),
    (r'\A(\[\s*)?\{\s*"[^"\n]*"\s*:', "JSON", _TO_TEXT),
    (r"version https://git-lfs\.", "a Git LFS pointer", "Fetch the file with git lfs pull."),
)
# Layouts that a FASTA file or a table may show too, so they count only once those are ruled out.
_LAYOUTS = (
    (r"(?:CLUSTAL|MUSCLE) .*alignment", "a Clustal alignment"),
    (rf"\d+[ \t]+\d+(?: [A-Z]+)?(?:\n[A-Za-z]\w*+(?<!\b\w){_ROW}){{2}}", "a PHYLIP alignment"),
    (r".*\bMSF: +\d|##maf|a score=", "an MSF or MAF alignment"),
    (rf".*(?i:alignment).*\n(?:.*\n){{0,3}}\S++{_ROW}", "an alignment"),
    (rf"[\w|./]++(?=.*\S-|.* -\S){_ROW}\n\S++{_ROW}", "an alignment"),  # gaps
    (rf"\S++{_ROW}\n[\w|./]++(?=.*\S-|.* -\S){_ROW}", "an alignment"),
    (rf"(\w\S*+){_ROW}\n(?:(?!\1\s)\S++{_ROW}\n)++(?:[*:. ]++\n)?\1{_ROW}", "an alignment"),
    (r".*[A-Za-z-]{4}.*\n[*|:][*|:. ]++$", "an alignment"),  # a line that marks the matches
    (r"\A(?=.*\n?.*-)(?:[ACGTUN-]{4,}+(?:\n|\Z)){2,}+\Z", "an alignment with gaps"),
    (r"1(?: [a-z]{10}){2,}+$", "GenBank's numbered lines"),
)


def refuse(source: Source) -> None:
    """Raise an InputError if the text has the mark of one of these formats."""
    _refuse(source, _MARKS)


def refuse_layout(source: Source) -> None:
    """Raise an InputError if the text is laid out in blocks, as alignments are."""
    _refuse(source, [(pattern, kind, _TO_FASTA) for pattern, kind in _LAYOUTS])


def _refuse(source: Source, kinds: Iterable[tuple[str, str, str]]) -> None:
    start = "\n".join(line.text[:_SAMPLE] for line in source.head)
    for pattern, kind, advice in kinds:
        if re.search(f"^(?:{pattern})", start, re.MULTILINE):
            raise not_read(kind, advice)


def not_read(kind: str, advice: str = _TO_FASTA) -> InputError:
    return InputError(f"This looks like {kind}, which is not read. {advice} {KEEP_LINES}")
