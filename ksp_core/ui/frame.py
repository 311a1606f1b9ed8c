"""The parts at the top of a page. On a phone each folds into one row; shell.css says how."""

from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator


def introduction(question: str, answer: str) -> None:
    """What the page is for, as plain text. A phone shows the answer once the question is tapped."""
    question, answer = escape(question), escape(answer)
    st.html(
        f'<p class="introduction"><b>{question}</b> {answer}</p>'
        f'<details class="introduction"><summary>{question}</summary>{answer}</details>'
    )


def toolbar() -> DeltaGenerator:
    """The page's row of controls.

    A phone shows the first control, rows of buttons to choose from, and primary buttons. The rest
    waits behind "Options", as does anything on the page whose key begins with "optional".
    """
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="toolbar")
    row.html('<details class="options"><summary>Options</summary></details>', width="content")
    return row
