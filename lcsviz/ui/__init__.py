"""The Streamlit pieces that pages arrange."""
