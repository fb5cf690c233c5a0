"""Start with `streamlit run app.py`."""

from lcsviz.ui.navigation import run

run()
