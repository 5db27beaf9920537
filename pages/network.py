"""The Network page."""

import streamlit as st

st.title("Network")
