"""What keeps students' addresses and stored answers working when a built-in lesson is edited."""

MOVED = {("absorption", part + 2): ("delta", part) for part in (1, 2, 3)}
"""Released addresses of parts that are now in another lesson."""

REWORDED = (
    ("exact", "877295a9f1ff", "aed3f8e09c53", (0, 1, None)),
    ("order", "3fe55b09c485", "29f699fddc06", (1, 1, 2)),
    ("merging", "9e5b79bace16", "d558b5c536bc", (None, None, 2)),
    ("layers", "f482ae15b0ed", "d0a8f295164e", (None, 1, 2)),
    ("third-string", "6da7c3a8c551", "c52dcc351d2d", (0, None, None)),
    ("branch-and-bound", "c6161137d1b7", "bb8783025bf2", (0, 1, 2)),
    ("branch-and-bound", "2e242ebbc7fd", "2da69fd7d332", (0, 1, None)),
)
"""A lesson, a question's released id and its present one, and what each released answer has
become. None is for an answer that was true but has no counterpart: the student is asked afresh."""
