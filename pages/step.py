from lcsviz.ui.navigation import enter

enter()
