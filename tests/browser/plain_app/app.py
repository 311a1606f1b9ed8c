"""Streamlit with no adapter, for test_streamlit.py."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor

import streamlit as st

from ksp_core.ui.streamlit_adapter import is_in_page

REPORTS = "export default (c) => { globalThis.report = () => c.setStateValue('at', 1); };"


def step():
    st.query_params["step"] = int(st.query_params.get("step", 0)) + 1
    st.session_state["callback"] = is_in_page()


def work():
    """Draws nothing as it waits, so only reading the session can end it."""
    ended = st.session_state["ended"] = threading.Event()
    st.text("Working")
    try:
        while "ended" in st.session_state:
            time.sleep(0.05)
    finally:
        ended.set()


st.set_page_config(menu_items={"About": "As in the app, this fills the header."})
st.html("<b>A page</b><style>b { color: teal; }</style>")
st.page_link("pages/other.py")
st.text_input("Field")
st.text(f"At step {st.query_params.get('step', 0)}")
with ThreadPoolExecutor() as pool:
    in_thread = pool.submit(is_in_page).result()
st.text(f"page {is_in_page()}, callback {st.session_state.get('callback')}, thread {in_thread}")
with st.container(horizontal=True):
    st.popover("Choices", key="menu", on_change="rerun").text("Inside")
    st.button("Step", on_click=step)
    if st.button("Switch"):
        st.switch_page("pages/other.py")
    st.download_button("Quick download", lambda: f"download {is_in_page()}", on_click="ignore")
    st.download_button("Endless download", threading.Event().wait, on_click="ignore")
    works = st.button("Work")
with st.container():
    if works:
        work()
    elif "ended" in st.session_state and st.session_state["ended"].wait():
        st.text("The click is lost, and its run has ended")
st.components.v2.component("reporting", js=REPORTS)(key="reporting", on_at_change=lambda: None)
