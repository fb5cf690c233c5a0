"""Long, alike strings, to stand in for whole genomes of one virus.

    python -m benchmarks.alike COUNT > genomes.txt

The rates below are read off the 34 SARS-CoV-2 genomes that `benchmarks.genomes` describes.
"""

import argparse
import random

LENGTH = 29_900
LETTERS, WEIGHTS = "ACGT", (30, 18, 20, 32)
SUBSTITUTIONS = 12
"""The mean in a generation. A genome descends from an earlier one, so relatives share changes."""
INDELS = 1
LONGEST_INDEL = 9
CUT_FROM_START, CUT_FROM_END = 25, 70
"""The mean number of letters that sequencing misses at each end."""
UNREAD_CHANCE, UNREAD_LETTERS = 0.35, 120
"""How often a genome has a stretch of N, and that stretch's mean length."""


def alike_strings(count: int, length: int = LENGTH, seed: int = 1) -> list[str]:
    """`count` descendants of one random DNA string. The first few do not depend on `count`."""
    rng = random.Random(seed)
    scale = length / LENGTH

    def about(mean: float) -> int:
        return round(rng.expovariate(1 / mean) * scale)

    family, strings = [rng.choices(LETTERS, WEIGHTS, k=length)], []
    for _ in range(count):
        genome = rng.choice(family).copy()
        for _ in range(1 + about(SUBSTITUTIONS)):
            genome[rng.randrange(len(genome))] = rng.choice(LETTERS)
        for _ in range(about(INDELS)):
            at, size = rng.randrange(len(genome)), rng.randint(1, LONGEST_INDEL)
            if rng.random() < 0.5:
                del genome[at : at + size]
            else:
                genome[at:at] = rng.choices(LETTERS, WEIGHTS, k=size)
        family.append(genome)
        read = genome[about(CUT_FROM_START) : len(genome) - about(CUT_FROM_END)]
        if rng.random() < UNREAD_CHANCE:
            at, size = rng.randrange(len(read)), about(UNREAD_LETTERS)
            read[at : at + size] = "N" * len(read[at : at + size])
        strings.append("".join(read))
    return strings


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("count", type=int)
    parser.add_argument("--length", type=int, default=LENGTH)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    print("\n".join(alike_strings(args.count, args.length, args.seed)))


if __name__ == "__main__":
    main()
