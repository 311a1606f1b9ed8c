"""Editing the sets in a table."""

import streamlit as st

from ksp_core.model.instance import Instance
from ksp_core.ui.instance_page.editor import Editor
from ksp_core.ui.instance_page.feedback import EDITOR_HEIGHT, show_feedback
from ksp_core.ui.instance_page.table_rows import (
    TableRow,
    are_rows,
    edited,
    instance_of_rows,
    rows_of,
    with_names,
)

#: The table's own download has the ticks beside the members, and would not read back.
_NO_DOWNLOAD = "<style>button[aria-label^='Download as CSV'] { display: none; }</style>"
_HINT = (
    "Separate members by spaces or commas, and put a name with spaces in quotes. Add a set in the "
    "last row. To delete sets, tick them at the left edge and press Delete."
)


def table_view(editor: Editor) -> None:
    def parse(rows: list[TableRow]) -> Instance:
        return instance_of_rows(rows, editor.workspace.instance)

    draft = editor.draft("table", rows_of)
    editor.resume(draft, are_rows, parse)
    key = f"table {draft.serial}"
    # The widget reports its edits against the rows it first got, and new rows would reset it.
    if key not in st.session_state:
        st.session_state["table rows"] = draft.content
    first_rows = st.session_state["table rows"]

    def submit() -> None:
        rows = edited(first_rows, st.session_state[key])
        editor.submit(draft, rows, parse)
        if not draft.problem and (named := with_names(rows, draft.instance)) != rows:
            editor.rewrite(draft, named)

    st.html(_NO_DOWNLOAD)
    st.data_editor(
        first_rows,
        height=EDITOR_HEIGHT,
        row_height=28,
        num_rows="dynamic",
        placeholder="",
        column_config={
            "Set": st.column_config.TextColumn(width=80),
            "Members": st.column_config.TextColumn(width=150),
            "Start": st.column_config.CheckboxColumn(width=60, default=False),
        },
        key=key,
        on_change=submit,
        alt="The sets, their members, and whether each is in the start packing",
    )
    show_feedback(editor, "table", draft, _HINT)
