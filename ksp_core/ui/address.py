"""Keeping the document in the address bar, so that a reload or a link brings it back."""

import secrets
from contextlib import suppress
from dataclasses import dataclass, field, replace

import streamlit as st

from ksp_core.api.checking import check_on_opening
from ksp_core.formats.lessons import FIRST_LESSON, lessons
from ksp_core.formats.link import decode_link, encode_link
from ksp_core.model.document import Document, KeepRun, Restore
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.runs import WrittenRun
from ksp_core.model.settings import Settings
from ksp_core.model.trace import Trace
from ksp_core.ui import old_links
from ksp_core.ui.cache import cached
from ksp_core.ui.memory import give_back
from ksp_core.ui.slots import Claim, lengthen
from ksp_core.ui.workspace import Workspace

#: Two words of the address that pass between here and history.js. The first asks for a new entry
#: in the browser's history; the second says that the visitor went to another instance's entry.
_NEW_ENTRY, _WENT_BACK = "new", "back"
#: The word for the slot of `Document.replaced_run`. It is no part of the link that Share offers.
_REPLACED = "replaced"


@dataclass
class _Bar:
    """What a tab's address bar was last told."""

    openings: int = 0
    went_back: str = ""
    claim: Claim = field(default_factory=Claim)
    replaced: Claim = field(default_factory=Claim)
    #: The revision of the workspace, if its instance is too large for a link.
    too_large: int | None = None


def lesson_document(slug: str = FIRST_LESSON) -> Document:
    if slug not in lessons():
        raise InputError(f"There is no lesson called {slug[:60]}.")
    return Document(lessons()[slug], Settings.for_instance(lessons()[slug]))


def names_an_instance() -> bool:
    return any(word in st.query_params for word in ("state", "short", "kept", "lesson"))


def document_from_address() -> Document:
    bar, words = _bar(), st.query_params
    bar.went_back = words.get(_WENT_BACK, "")
    if "state" in words or "short" in words:
        link = words["state"] if "state" in words else lengthen(words["short"])
        document, bar.claim = decode_link(link), Claim()
    elif "kept" in words:
        document = bar.claim.recall(words["kept"])
    else:
        return lesson_document(words.get("lesson", FIRST_LESSON))
    with suppress(InputError):  # there is none, or the server has let it go
        replaced = bar.replaced.recall(words.get(_REPLACED, ""))
        document = replace(document, replaced_run=replaced.trace)
    return old_links.upgraded(document)


def check_run(workspace: Workspace) -> None:
    """That of a link. If Stop cuts the check short, it stays so until the visitor asks for more."""
    run, trace = workspace.document.unchecked, workspace.document.trace
    if trace and trace.verdict and trace.limit == "interrupt":
        run = trace.verdict.run
    if run:
        workspace.apply(KeepRun(_checked(workspace.instance, run)))


@cached("Checking the run…", stoppable=True)
def _checked(instance: Instance, run: WrittenRun) -> Trace:
    return replace(check_on_opening(instance, run), instance=instance)


def follow_history(workspace: Workspace) -> None:
    """After Back or Forward to another instance, take up the address that the browser went to."""
    bar = _bar()
    if st.query_params.get(_WENT_BACK, bar.went_back) != bar.went_back:
        workspace.apply(Restore(document_from_address()))
        bar.openings = workspace.openings
    elif bar.openings != workspace.openings:
        write_address(workspace)  # at once, so that Back works during a long search


def write_address(workspace: Workspace) -> None:
    """Called at the end of every page. A fragment that changes the workspace calls it too."""
    bar, document = _bar(), workspace.document
    # The browser may hear of a new entry before it hears of the new page, so the word stays.
    wanted = {_NEW_ENTRY: st.query_params[_NEW_ENTRY]} if _NEW_ENTRY in st.query_params else {}
    if bar.openings != workspace.openings:
        if bar.claim.token:  # the last instance was a large one
            give_back()
        bar.openings, bar.claim, bar.replaced = workspace.openings, Claim(), Claim()
        wanted[_NEW_ENTRY] = secrets.token_hex(4)
    # Packing a large instance again at every step, only to fail again, would be slow.
    too_large = bar.too_large == workspace.revision
    link = None if too_large else encode_link(document)
    # A long draft among the fields can be too much as well, but it may be gone at the next rerun.
    if link is None and not too_large and encode_link(replace(document, fields={})) is None:
        bar.too_large = workspace.revision
    wanted |= {"state": link} if link else {"kept": bar.claim.keep(document)}
    if run := workspace.document.replaced_run:
        wanted[_REPLACED] = bar.replaced.keep(Document(run.instance, run.settings, trace=run))
    if st.query_params.to_dict() != wanted:
        st.query_params.from_dict(wanted)


def _bar() -> _Bar:
    bar: _Bar = st.session_state.setdefault("address bar", _Bar())
    return bar
