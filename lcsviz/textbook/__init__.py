"""A*C, TDC and beam search in plain Python that reads like the pseudocode."""
