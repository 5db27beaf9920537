"""What surrounds every page: the title, the navigation and the addresses."""

from pathlib import Path

import streamlit as st

from pages.parts import state

PARTS = Path(__file__).parent / "parts"

PAGES = [
    st.Page("network.py", title="Network", icon=":material/hub:", default=True),
    st.Page("plan.py", title="Plan", icon=":material/directions_boat:", url_path="plan"),
    st.Page("what_if.py", title="What-if", icon=":material/tune:", url_path="what-if"),
    st.Page("compare.py", title="Compare", icon=":material/compare_arrows:", url_path="compare"),
    st.Page("studies.py", title="Studies", icon=":material/science:", url_path="studies"),
]

st.set_page_config(page_icon=PARTS / "icon.svg", layout="wide")
st.logo(str(PARTS / "logo.svg"))
st.html(PARTS / "style.css")
page = st.navigation(PAGES, position="top")
st.set_page_config(page_title=f"{page.title} · Feederplan")
with state.session():
    page.run()
