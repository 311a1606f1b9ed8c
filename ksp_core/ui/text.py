"""Showing text as typed. Streamlit reads Markdown in nearly every string it is given."""

import re

import streamlit as st

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit turns these into arrows, emoji, icons and links even after they are escaped.
_MAGIC = re.compile(r"(?<=[<>:@-])(?=[\w<>=/+-])|(?<=~)(?==)|(?<=www)(?=\.)", re.IGNORECASE)
_WORD_JOINER = "\u2060"


def plain(text: str) -> str:
    r"""Markdown that shows `text` itself, for messages, captions, labels and help.

    >>> print(plain("*a* costs $1"))
    \*a\* costs \$1
    """
    escaped = _PUNCTUATION.sub(r"\\\g<0>", _MAGIC.sub(_WORD_JOINER, text))
    return escaped.replace("\n", "  \n")


def show_error(error: Exception | str) -> None:
    st.error(plain(str(error)))
