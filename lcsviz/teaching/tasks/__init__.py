"""What students are asked: predictions, tasks, worksheets and homework."""
