from lcsviz.ui.navigation import enter
from lcsviz.ui.research import batch, frame

enter()
controls, results = frame.begin()
with controls:
    given = batch.controls()
with results:
    batch.result(given)
