"""Running a task, in this process or in a worker."""
