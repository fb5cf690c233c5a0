"""A homework as a SCORM package, and on paper."""
