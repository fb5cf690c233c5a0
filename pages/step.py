from lcsviz.ui import step
from lcsviz.ui.navigation import enter

enter()
step.page()
