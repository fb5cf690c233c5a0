"""The cost of an expansion at φ = 5,000 and 50,000, here and in an earlier commit.

    python -m benchmarks.large_phi DATA

Each time is the least CPU time of a few runs. A last run writes the diagram out, and its digest
must be the same in both versions.
"""

import argparse
import json
import sys
from pathlib import Path

from benchmarks.baseline import RELEASE, ROOT, checkout, run_in

PHIS = (5_000, 50_000)

MEASURE = """
import hashlib, json, sys, time
from lcsviz import engine, read
from lcsviz.model.settings import Settings

engine.warm()
instance, settings, times = read(sys.argv[1]), Settings(phi=int(sys.argv[2])), []
for _ in range(int(sys.argv[3])):
    start = time.process_time()
    engine.compile_diagram(instance, settings, keep_diagram=False)
    times.append(time.process_time() - start)
result = engine.compile_diagram(instance, settings)
digest = hashlib.sha256()
for array in (result.diagram.states, result.diagram.depths, result.diagram.arcs):
    digest.update(array.tobytes())
print(json.dumps([1e6 * min(times) / result.expansions, digest.hexdigest()]))
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path, help="the folder that holds Rat/")
    parser.add_argument("--files", nargs="+", default=["4_10_600.rat", "20_25_600.rat"])
    parser.add_argument("--baseline", default=RELEASE, help="a commit")
    parser.add_argument(
        "--repeats", type=int, default=2, help="at the large φ; five times at 5,000"
    )
    args = parser.parse_args()

    print("| File | Version | µs at φ = 5,000 | µs at 50,000 | Ratio |\n|---|---|--:|--:|--:|")
    identical = True
    with checkout(args.baseline) as baseline:
        for name in args.files:
            path, runs = str((args.data / "Rat" / name).resolve()), {}
            for phi, repeats in zip(PHIS, (5 * args.repeats, args.repeats), strict=True):
                for folder in (baseline, ROOT):
                    output = run_in(folder, ["-c", MEASURE, path, str(phi), str(repeats)])
                    runs[folder, phi] = json.loads(output)
                identical &= runs[baseline, phi][1] == runs[ROOT, phi][1]
            for version, folder in ((args.baseline, baseline), ("this", ROOT)):
                small, large = (runs[folder, phi][0] for phi in PHIS)
                print(f"| {name} | {version} | {small:.2f} | {large:.2f} | {large / small:.2f} |")
    print(f"\nIdentical diagrams: {identical}.")
    sys.exit(not identical)


if __name__ == "__main__":
    main()
