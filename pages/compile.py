from lcsviz.ui.navigation import enter
from lcsviz.ui.research import compile, frame

enter()
controls, results = frame.begin()
with controls:
    given = compile.controls()
with results:
    compile.result(given)
