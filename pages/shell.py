"""What surrounds every page: the title, the navigation and the addresses."""

from pathlib import Path

import streamlit as st

from core.language import in_context
from pages.parts import language, state

PARTS = Path(__file__).parent / "parts"

language.follow()

PAGES = [
    st.Page("network.py", title=in_context("page", "Network"), icon=":material/hub:", default=True),
    st.Page("plan.py", title=in_context("page", "Plan"), icon=":material/directions_boat:", url_path="plan"),
    st.Page("what_if.py", title=in_context("page", "What-if"), icon=":material/tune:", url_path="what-if"),
    st.Page(
        "compare.py",
        title=in_context("page", "Compare"),
        icon=":material/compare_arrows:",
        url_path="compare",
    ),
    st.Page("studies.py", title=in_context("page", "Studies"), icon=":material/science:", url_path="studies"),
]

st.set_page_config(page_icon=PARTS / "icon.svg", layout="wide")
st.logo(str(PARTS / "logo.svg"))
st.html(PARTS / "style.css")
page = st.navigation(PAGES, position="top")
st.set_page_config(page_title=f"{page.title} · Feederplan")
language.switch()
with state.session():
    page.run()
