import random

from streamlit.testing.v1 import AppTest


def bare_page():
    import streamlit as st

    from ksp_core.ui import address

    address.write_address(st.session_state.setdefault("workspace", address.lesson_workspace()))


def test_the_link_comes_back_once_a_long_draft_is_gone():
    app = AppTest.from_function(bare_page, default_timeout=60).run()
    extras = app.session_state["workspace"].extras
    extras["draft"] = random.Random(0).randbytes(40_000).hex()
    assert list(app.run().query_params) == ["kept"]
    extras.clear()
    assert list(app.run().query_params) == ["state"]
