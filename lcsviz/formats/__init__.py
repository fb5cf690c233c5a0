"""What is stored: results, traces, links and rows of CSV."""
