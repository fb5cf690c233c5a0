from lcsviz.ui.navigation import enter
from lcsviz.ui.research import compare, frame, sweep

enter()
controls, results = frame.begin()
with controls:
    choices = compare.controls()
with results:
    compare.result(choices)
sweep.section(choices)
