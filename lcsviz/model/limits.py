"""The largest input that lcsviz takes."""

MAX_FILE_BYTES = 64 * 2**20
MAX_FASTA_LINES = 3_000_000  # twice what a file of the largest size has, wrapped at 45 letters
MAX_STRINGS = 10_000
MAX_LENGTH = 65_000  # positions and lengths fit 16 unsigned bits, with room for sentinels
MAX_ALPHABET = 1_000
MAX_SETTING = 10**9  # φ, β and k fit 32 signed bits
