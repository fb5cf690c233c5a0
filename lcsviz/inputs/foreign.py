"""Text formats that we do not read, and that would pass for one string to a line."""

import re

from lcsviz.inputs.source import Source
from lcsviz.inputs.wording import KEEP_LINES
from lcsviz.model.errors import InputError

_TO_FASTA = "Save it as FASTA."
_TO_TEXT = "Save the strings as plain text, one to a line."
_KINDS = (
    (r"@.*\n[A-Za-z.-]+\n\+.*\n.+(\n@|$)", "FASTQ", _TO_FASTA),
    (r"@(HD|SQ)\t", "SAM", _TO_FASTA),
    (r"LOCUS  +\S", "GenBank", _TO_FASTA),
    (r"ID   \S.*;", "EMBL or UniProt", _TO_FASTA),
    (r"(CLUSTAL|MUSCLE) .*alignment", "a Clustal alignment", _TO_FASTA),
    (r"# STOCKHOLM ", "a Stockholm alignment", _TO_FASTA),
    (r"(?i)#(NEXUS|MEGA)\n", "a NEXUS or MEGA alignment", _TO_FASTA),
    (r"\d+ +\d+\n([A-Za-z]\S*+  ++[A-Za-z?. -]{5,}+(\n|$)){2}", "a PHYLIP alignment", _TO_FASTA),
    (r">(P1|F1|D[LC]|R[LC]|N[13]);", "PIR", _TO_FASTA),
    (r"(?i)<(!doctype html|html[ >]|\?xml )", "a web page or XML", _TO_TEXT),
    (r'(\[\s*)?\{\s*"[^"\n]*"\s*:', "JSON", _TO_TEXT),
    (r"version https://git-lfs\.", "a Git LFS pointer", "Fetch the file with git lfs pull."),
)


def refuse(source: Source) -> None:
    """Raise an InputError if the text is in one of these formats."""
    start = "\n".join(line.text[:100_000] for line in source.head[:5])
    for pattern, kind, advice in _KINDS:
        if re.match(pattern, start):
            raise InputError(f"This looks like {kind}, which is not read. {advice} {KEEP_LINES}")
