from lcsviz.ui import learn
from lcsviz.ui.navigation import enter

enter()
learn.page()
