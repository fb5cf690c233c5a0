from lcsviz.ui.navigation import enter
from lcsviz.ui.research import compare, frame, open_questions, sweep

enter()
controls, results = frame.begin()
with controls:
    choices = compare.controls()
with results:
    compare.result(choices)
sweep.section(choices)
open_questions.sections(choices.shown, choices.settings)
