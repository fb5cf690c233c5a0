from lcsviz.ui import side_by_side
from lcsviz.ui.navigation import enter

enter()
side_by_side.page()
