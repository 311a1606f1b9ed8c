import random

from streamlit.testing.v1 import AppTest

from ksp_core.model.document import SetField


def bare_page():
    import streamlit as st

    from ksp_core.ui import address

    address.write_address(
        st.session_state.setdefault("workspace", address.Workspace(address.lesson_document()))
    )


def test_the_link_comes_back_once_a_long_draft_is_gone():
    app = AppTest.from_function(bare_page, default_timeout=60).run()
    workspace = app.session_state["workspace"]
    workspace.apply(SetField("draft", random.Random(0).randbytes(40_000).hex()))
    assert list(app.run().query_params) == ["kept"]
    workspace.apply(SetField("draft", None))
    assert list(app.run().query_params) == ["state"]
