"""Small parts of every page: users' text shown as typed, rows, and the page's top.

On a phone the introduction and the toolbar each fold into one row.
"""

import re
from html import escape
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Even when escaped, these would become arrows, dashes, emoji, icons and links.
_INSIDE_MAGIC = re.compile(r"(?<=[<>~-])(?=[-=>])|(?<=[:@])(?=[\w/+-])|(?<=www)(?=\.)", re.I)
#: An empty span, which shows nothing and parts the text around it.
_BREAK = ":red[]"


def plain(text: str) -> str:
    r"""Markdown that shows `text` itself, for messages, captions, labels and help.

    Streamlit reads Markdown in nearly every string that it is given.

    >>> print(plain("*a* costs $1"))
    \*a\* costs \$1
    """
    pieces = (_PUNCTUATION.sub(r"\\\g<0>", piece) for piece in _INSIDE_MAGIC.split(text))
    return _BREAK.join(pieces).replace("\n", "  \n")


def slug(text: str) -> str:
    """For the name of a download."""
    return re.sub(r"\W+", "-", text.lower()).strip("-")


def show_error(error: Exception | str) -> None:
    st.error(plain(str(error)))


def introduction(question: str, answer: str) -> None:
    """What the page is for, as plain text. A phone shows the answer once the question is tapped."""
    question, answer = escape(question), escape(answer)
    st.html(
        f'<p class="introduction"><b>{question}</b> {answer}</p>'
        f'<details class="introduction"><summary>{question}</summary>{answer}</details>'
    )


def row(**look: Any) -> DeltaGenerator:
    """Things side by side, centered on one line."""
    return st.container(horizontal=True, vertical_alignment="center", **look)


def toolbar() -> DeltaGenerator:
    """The page's row of controls.

    A phone shows the first control, rows of buttons to choose from, and primary buttons. The rest
    waits behind "Options", as does anything on the page whose key begins with "optional".
    """
    controls = row(gap="xsmall", key="toolbar")
    controls.html('<details class="options"><summary>Options</summary></details>', width="content")
    return controls
