"""What a view says about the last edit."""

from typing import Any

import streamlit as st

from ksp_core.ui.instance_page.editor import Draft, Editor
from ksp_core.ui.widgets import plain, show_error

#: The height of the table and of the text, which leaves room for a message under them.
EDITOR_HEIGHT = 420


def show_feedback(editor: Editor, view: str, draft: Draft[Any], hint: str) -> None:
    with st.container():
        if draft.problem:
            show_error(f"{draft.problem} Until this is mended, the instance stays as pictured.")
            st.button("Discard this edit", on_click=editor.discard, args=(view,))
        elif draft.notes:
            st.info(plain("\n".join(draft.notes)))
        else:
            st.caption(plain(hint))
