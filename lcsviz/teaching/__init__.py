"""Events turned into steps, narration, questions and lessons."""
