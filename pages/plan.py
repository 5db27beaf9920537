"""The Plan page."""

import streamlit as st

st.title("Plan")
