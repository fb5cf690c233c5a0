"""Text formats that we do not read, and that would pass for one string to a line."""

import re

from lcsviz.inputs.notes import KEEP_LINES
from lcsviz.inputs.source import Source
from lcsviz.model.errors import InputError

_SAMPLE = 400
_TO_FASTA = "Save it as FASTA."
_TO_TEXT = "Save the strings as plain text, one to a line."
_RESIDUES = r"(?:[A-Z?.*-]{3,}+|[acgtun.-]{4,}+)"
_ROW = rf"(?:[ \t]++[0-9]++)?(?:[ \t]++{_RESIDUES})++(?:[ \t]++[0-9]++)?$"
"""What follows the name in a row of an alignment."""
_LONG = r"[ \t]++(?:[ACGTU-]{3,}+|[A-Z*.-]{20,}+)(?: [A-Z*. 0-9-]++)?\n"

_OWN = (
    (r'"?version"?[,;\t].*(?:upper|root)_bound', "a table of results", "Use Batch's Open CSV."),
    (r'\{\s*"kind": ?"(?:compile|solve)"', "a result", "Compile opens it under Saved."),
    (r'\{\s*"kind": ?"trace"', "a trace", "The Step page opens it."),
)
# Marks of a format, at the start of any of the first lines.
_MARKS = (
    (r"\A\d+ \d+(?:\n(?=.{0,9}[a-z_])\w{10}[A-Z-]{4,}+$){2}", "a PHYLIP alignment", _TO_FASTA),
    (r"@.*\n(?:[A-Za-z.*-]++\n)++\+.*\n.", "FASTQ", _TO_FASTA),
    (r"@(HD|SQ)\t", "SAM", _TO_FASTA),
    (r"LOCUS(?:  +\S|\s.* (?:bp|aa)\b)|ORIGIN\s*\n[0-9]+ [A-Za-z]", "GenBank", _TO_FASTA),
    (r"ID   \S.*;|SQ   (?i:sequence) ", "EMBL or UniProt", _TO_FASTA),
    (r"# STOCKHOLM ", "a Stockholm alignment", _TO_FASTA),
    (r"#(?i:nexus|mega)\b", "a NEXUS or MEGA alignment", _TO_FASTA),
    (r"\A>(P1|F1|D[LC]|R[LC]|N[13]);", "PIR", _TO_FASTA),
    (r"\A<(?i:!doctype html|html[ >]|\?xml )", "a web page or XML", _TO_TEXT),
    (r'\A(?!\{(?!.*"(?i:seq|string)\w*":).*\}\n)(\[\s*)?\{\s*"[^"\n]*"\s*:', "JSON", _TO_TEXT),
    (r"version https://git-lfs\.", "a Git LFS pointer", "Fetch the file with git lfs pull."),
)
# Layouts that a FASTA file or a table may show too, so they count only once those are ruled out.
_LAYOUTS = (
    (rf"(?:CLUSTAL|T-COFFEE|.*multiple sequence alignment)(?s:.*?)\n\S++{_ROW}", "an alignment"),
    (rf"\d+[ \t]+\d+(?: [A-Z]+)?(?:\n[A-Za-z]\w*+(?<!\b\w){_ROW}){{2}}", "a PHYLIP alignment"),
    (r".*\bMSF: +\d|##maf|a score=", "an MSF or MAF alignment"),
    (r"Query\b.*\n(?:.*\n)?Sbjct\b", "a BLAST alignment"),
    (rf"(\w\S*+){_LONG}(?!\1\s)(\S++){_LONG}(?:.*\n)*?\1{_LONG}\2\s", "an alignment in blocks"),
    (r"1(?: [a-z]{10}){2,}+$", "GenBank's numbered lines"),
)


def refuse(source: Source, *, layouts: bool = False) -> None:
    """Raise an InputError if the text has one of the marks, or else of the `layouts`."""
    start = "\n".join(line.text[:_SAMPLE] for line in source.head)
    for pattern, kind, advice in [] if layouts else _OWN:
        if re.match(pattern, start):
            raise InputError(f"This is {kind} that lcsviz wrote, not an instance. {advice}")
    for pattern, kind, advice in [(*each, _TO_FASTA) for each in _LAYOUTS] if layouts else _MARKS:
        if re.search(f"^(?:{pattern})", start, re.MULTILINE):
            raise InputError(f"This looks like {kind}, which is not read. {advice} {KEEP_LINES}")
