"""Showing text as typed. Streamlit reads Markdown in nearly every string it is given."""

import re

import streamlit as st

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Even when escaped, these would become arrows, dashes, emoji, icons and links.
_INSIDE_MAGIC = re.compile(r"(?<=[<>~-])(?=[-=>])|(?<=[:@])(?=[\w/+-])|(?<=www)(?=\.)", re.I)
#: An empty span, which shows nothing and parts the text around it.
_BREAK = ":red[]"


def plain(text: str) -> str:
    r"""Markdown that shows `text` itself, for messages, captions, labels and help.

    >>> print(plain("*a* costs $1"))
    \*a\* costs \$1
    """
    pieces = (_PUNCTUATION.sub(r"\\\g<0>", piece) for piece in _INSIDE_MAGIC.split(text))
    return _BREAK.join(pieces).replace("\n", "  \n")


def show_error(error: Exception | str) -> None:
    st.error(plain(str(error)))
