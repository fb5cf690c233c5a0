"""The job queue that the pages share."""
