"""Start with `streamlit run app.py`.

Streamlit finds the `st.App` below and imports this file once, before any visitor. It then runs the
file as a script for each page.
"""

import streamlit as st

from lcsviz.ui import navigation, serving

if __name__ == "__main__":
    navigation.run()
else:
    app = st.App(__file__, **serving.prepare(open_browser=not st.get_option("server.headless")))
