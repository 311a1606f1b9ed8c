"""Editing the sets as text."""

from typing import TypeGuard

import streamlit as st

from ksp_core import formats
from ksp_core.formats.file_types.text import members_text, write_text
from ksp_core.model.instance import Instance
from ksp_core.ui.instance_page.editor import EDITOR_HEIGHT, Editor, show_feedback
from ksp_core.ui.upload import TEXT_OPTIONS, chosen_options, options_box

_MONOSPACE = "<style>[class*='st-key-text-'] textarea { font-family: monospace; }</style>"
_HINT = (
    "One set per line: 1 2 3, {a, b, c} or S1: a b c. The line “start: S1 S4” marks the start. "
    "The picture follows when you press Ctrl+Enter or click outside."
)


def text_view(editor: Editor) -> None:
    draft = editor.draft("text", _text_of)
    key = f"text {draft.serial}"

    def parse(text: str) -> Instance:
        if not text.strip():
            return Instance({})
        return formats.instance_of(formats.read_text(text, **chosen_options(key)))

    def submit() -> None:
        editor.submit(draft, st.session_state[key], parse)

    editor.resume(draft, _is_text, parse)
    if key not in st.session_state:
        st.session_state[key] = draft.content
    st.html(_MONOSPACE)
    st.text_area(
        "The sets as text",
        height=EDITOR_HEIGHT - 50,
        label_visibility="collapsed",
        key=key,
        on_change=submit,
    )
    show_feedback(editor, draft, _HINT)
    options_box(key, TEXT_OPTIONS, on_change=submit)


def _is_text(content: object) -> TypeGuard[str]:
    return isinstance(content, str)


def _text_of(instance: Instance) -> str:
    packings = {"start": instance.start, "reference": instance.reference}
    lines = [
        f"{role}: {members_text(names)}\n" for role, names in packings.items() if names is not None
    ]
    return write_text(instance) + "".join(lines)
