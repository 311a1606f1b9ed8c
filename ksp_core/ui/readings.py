"""How the visitor's file was read: its first sets, the other readings, and any doubt."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import streamlit as st

from ksp_core.formats import instance_of
from ksp_core.formats.alternatives import Alternative, Options, alternatives, doubts_of, first_sets
from ksp_core.model.document import DOUBTS, Open
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.notes import fixes_in
from ksp_core.model.trace import Trace
from ksp_core.ui import fields
from ksp_core.ui.widgets import plain, show_error
from ksp_core.ui.workspace import Workspace

_SETS_SHOWN, _MOST_DOUBTS = 3, 4
_WAITING = "source to open"
#: Past this many bytes, trying each other reading in advance would keep the visitor waiting.
_QUICK_TO_READ = 200_000


@dataclass(frozen=True)
class Source:
    """A file or a pasted text, which can be read again with other options."""

    #: "upload" or "paste".
    box: str
    title: str
    size: int
    read: Callable[[Options], Instance | Trace]


@dataclass
class Outcome:
    source: Source
    #: The workspace's revision once the source was read, or refused.
    revision: int
    problem: str | None = None
    others: list[Alternative] = field(default_factory=list)
    #: The instance that was read, or None.
    instance: Instance | None = None


def open_later(source: Source, options: Options) -> None:
    """For callbacks. They run before the page has its Stop button, and checking a run is slow."""
    st.session_state[_WAITING] = (source, options, st.session_state["workspace"].openings)


def open_waiting(workspace: Workspace) -> None:
    """After Stop the file is still waiting, and the next run of the page cuts its check short."""
    if waiting := st.session_state.get(_WAITING):
        source, options, openings = waiting
        try:
            if openings == workspace.openings:  # or else a lesson was chosen meanwhile
                _open(workspace, source, options)
        except Exception:  # which Stop is not
            del st.session_state[_WAITING]
            raise
        del st.session_state[_WAITING]


def _open(workspace: Workspace, source: Source, options: Options) -> None:
    """Make it the workspace's instance. If it cannot be read, the present one stays."""

    def try_out(chosen: Options) -> Instance:
        return instance_of(source.read(chosen))

    read = try_out if source.size <= _QUICK_TO_READ else None
    try:
        content = source.read(options)
    except InputError as error:
        others = alternatives(error.fixes, options, read)
        outcome = Outcome(source, workspace.revision, str(error), others)
    else:
        instance = replace(instance_of(content), name=instance_of(content).name or source.title)
        if isinstance(content, Trace):
            workspace.apply(Open.run(replace(content, instance=instance)))
        else:
            workspace.apply(Open(instance))
        keep_doubts(workspace, instance)
        # The readings that a doubt names come first.
        fixes = fixes_in([*doubts_of(instance), *instance.notes])
        others = alternatives(fixes, options, read, instance)
        outcome = Outcome(source, workspace.revision, None, others, instance)
        st.session_state["opened from"] = outcome
    st.session_state[f"{source.box} outcome"] = outcome


def outcome_of(workspace: Workspace, box: str) -> Outcome | None:
    """What came of the box's last file, unless the workspace has changed since."""
    outcome: Outcome | None = st.session_state.get(f"{box} outcome")
    return outcome if outcome and outcome.revision == workspace.revision else None


def show_outcome(workspace: Workspace, box: str) -> None:
    outcome = outcome_of(workspace, box)
    with st.container():  # always there, so that the options below keep their place and state
        if outcome is None:
            return
        if outcome.problem:
            show_error(f"{outcome.problem}\nThe current instance stays.")
        else:
            show_notes(workspace.instance)
        for number, other in enumerate(outcome.others):
            with st.container(horizontal=True, vertical_alignment="center"):
                _offer(outcome.source, other, f"{box} other {number}")
                st.caption(plain(other.preview), width="stretch")


def show_notes(instance: Instance) -> None:
    """How the instance's file was understood, with its first sets."""
    if instance.notes:
        summary, *others = instance.notes
        more = ["…"] if len(instance.sets) > _SETS_SHOWN else []
        lines = [f"{summary}.", *first_sets(instance, _SETS_SHOWN), *more]
        is_doubted = any(note.is_doubt for note in others)
        show = st.warning if is_doubted else st.info if others else st.success
        notes = [note.text for note in others if note.text]
        show("\n\n".join(plain("\n".join(part)) for part in (lines, notes) if part))


def keep_doubts(workspace: Workspace, instance: Instance) -> None:
    """They stay, in the link too, until they are dismissed or another instance is opened."""
    fields.keep(workspace, DOUBTS, [str(doubt) for doubt in doubts_of(instance)], [])


def kept_doubts(workspace: Workspace) -> list[str]:
    kept = fields.recall(workspace, DOUBTS)
    return [one for one in kept if isinstance(one, str)] if isinstance(kept, list) else []


def show_doubts(workspace: Workspace) -> None:
    """The strip above a page's result."""
    doubts = kept_doubts(workspace)[:_MOST_DOUBTS]
    outcome: Outcome | None = st.session_state.get("opened from")
    if outcome and outcome.instance and outcome.instance.sets != workspace.instance.sets:
        outcome = None  # edited since, or from a link: there is no file to read again
    # What is kept is only the wording. The fixes are with the notes of the file that was read.
    notes = outcome.instance.notes if outcome and outcome.instance else ()
    fixes = fixes_in(note for note in notes if note in doubts)
    others = [one for one in outcome.others if one.follows(fixes)] if outcome else []
    texts: dict[str, str] = {note: note.text for note in notes} if others else {}
    sentences = [texts.get(doubt, doubt) for doubt in doubts]
    if first := first_sets(workspace.instance, 2):
        sentences.append(f"The sets begin with {' and '.join(first)}.")
    if outcome is None:
        sentences.append("Reading options are where you open a file or type the sets.")
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="doubts"):
        st.warning(f"**This may be misread.** {plain(' '.join(sentences))}", width="stretch")
        for number, other in enumerate(others):
            if outcome:
                _offer(outcome.source, other, f"doubt other {number}", other.preview)
        st.button("Keep as read", on_click=fields.keep, args=(workspace, DOUBTS, None))


def _offer(source: Source, other: Alternative, key: str, hint: str = "") -> None:
    """The option is for this file alone: left in the menus, it would misread the next one."""
    arguments = (source, other.options)
    st.button(plain(other.title), key, plain(hint) or None, on_click=open_later, args=arguments)
