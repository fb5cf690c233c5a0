"""The tables of docs/open-questions.md: `python -m benchmarks.open_questions`.

All figures are counts on seeded strings, so every machine gives the same ones.
"""

from statistics import mean

from lcsviz.experiments.open_questions import diagram_sizes, search_efforts
from lcsviz.inputs.generate import generate
from lcsviz.model.settings import Settings

SEEDS = range(1, 11)
SETTINGS = Settings(phi=5, beta=5, labeling="l1")
WIDTHS = (1, 5, 20, 100, 500)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def main() -> None:
    row("Strings", "Exact", "Reduced", "A*C, complete", "A*C, stopped at t", "TDC")
    for count, length in (4, 15), (5, 24), (5, 30):
        found = [diagram_sizes(generate("uniform", count, length, 4, s), SETTINGS) for s in SEEDS]
        cells = []
        for column in zip(*found, strict=True):
            if None in column:
                raise SystemExit("A diagram was not finished in time; try a quieter machine.")
            cells.append(f"{mean(s.nodes for s in column):,.0f} ({mean(s.bound for s in column)})")
        row(f"{count} × {length}", *cells)
    print()
    row("φ or β", "A*C: subproblems", "nodes", "TDC: subproblems", "nodes", "proved")
    runs = [search_efforts(generate("uniform", 5, 30, 4, s), SETTINGS, WIDTHS) for s in SEEDS]
    for index, width in enumerate(WIDTHS):
        columns = [[run[compiler][index] for run in runs] for compiler in ("astar", "tdc")]
        cells = []
        for efforts in columns:
            cells.append(f"{mean(effort.subproblems for effort in efforts):.1f}")
            cells.append(f"{mean(effort.nodes for effort in efforts):,.0f}")
        row(width, *cells, sum(effort.proved for efforts in columns for effort in efforts))


if __name__ == "__main__":
    main()
