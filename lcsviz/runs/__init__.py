"""Worker processes, sweeps and batches."""
