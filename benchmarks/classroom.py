"""Visitors as the server sees them: the messages of a stepping browser, without its drawing."""

import json
import time
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from threading import Barrier, Event

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import ClientConnection, connect

_PATIENCE_SECONDS = 60
_MOST_STEPS = 600


@contextmanager
def stepping_class(address: str, size: int, step_seconds: float) -> Iterator[list[Future[int]]]:
    """Visitors who step until the block ends. Each future gives its steps, or the error it met."""
    seated, dismissed = Barrier(size + 1, timeout=_PATIENCE_SECONDS), Event()

    def visit(seat: int) -> int:
        with connect(address.replace("http", "ws") + "/_stcore/stream", max_size=None) as socket:
            visitor = _Visitor(socket)
            seated.wait()
            due, steps = time.monotonic() + step_seconds * seat / size, 0
            while steps < _MOST_STEPS and not dismissed.wait(due - time.monotonic()):
                visitor.step(scene=1 + steps % 8)
                due, steps = due + step_seconds, steps + 1
            return steps

    with ThreadPoolExecutor(size) as pool:
        visitors = [pool.submit(visit, seat) for seat in range(size)]
        try:
            seated.wait()
            yield visitors
        finally:
            dismissed.set()


class _Visitor:
    def __init__(self, socket: ClientConnection) -> None:
        self._socket = socket
        self._request = BackMsg()
        self._request.rerun_script.SetInParent()
        (self._player,) = (
            reply.delta
            for reply in self._rerun()
            if reply.delta.new_element.bidi_component.component_name == "ksp_player"
        )
        self._request.rerun_script.fragment_id = self._player.fragment_id
        self._state = self._request.rerun_script.widget_states.widgets.add()
        self._state.id = self._player.new_element.bidi_component.id

    def step(self, scene: int) -> None:
        self._state.json_value = json.dumps({"position": [1, scene]})
        if not any(reply.HasField("page_info_changed") for reply in self._rerun()):
            raise RuntimeError("the link did not follow the step")

    def _rerun(self) -> list[ForwardMsg]:
        self._socket.send(self._request.SerializeToString())
        replies: list[ForwardMsg] = []
        while not replies or not replies[-1].HasField("script_finished"):
            reply = ForwardMsg.FromString(self._socket.recv(_PATIENCE_SECONDS, decode=False))
            if reply.delta.new_element.HasField("exception"):
                raise RuntimeError(reply.delta.new_element.exception.message)
            if reply.metadata.cacheable:
                self._request.rerun_script.cached_message_hashes.append(reply.hash)
            if reply.HasField("page_info_changed"):
                self._request.rerun_script.query_string = reply.page_info_changed.query_string
            replies.append(reply)
        return replies
