"""The dashboard: `streamlit run app.py`."""

import sys
from pathlib import Path

import streamlit as st

ROOT = Path(__file__).parent
if str(ROOT) not in sys.path:
    sys.path.insert(0, str(ROOT))

# Were this file the script, a link straight to a page would run that page without the shell.
app = st.App(ROOT / "pages" / "shell.py")
