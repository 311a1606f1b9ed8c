// Gives the browser's history one entry for each page and each instance opened.
// Streamlit pushes every change of the address, so Back would retrace each step of a run.
// The words "new" and "back" in the address pass between here and address.py.
if (!Object.hasOwn(history, "pushState")) {
  const { pushState, replaceState } = History.prototype;
  /** Marks the entries that show the current instance, in whatever state of editing. */
  let opening = history.state?.opening ?? String(Math.random());
  replaceState.call(history, { opening }, "");

  history.pushState = history.replaceState = (_state, _unused, address) => {
    const url = new URL(address ?? "", location.href);
    const samePage = url.pathname === location.pathname;
    // A page that is left is cleared of its state, which Back would need.
    if (samePage && !url.search) return;
    const named = url.searchParams.get("new");
    url.searchParams.delete("new");
    // Opening an instance on another page makes one entry, whichever of the two is heard of first.
    const opens = named && named !== opening && location.search;
    const turns = !samePage && named !== opening;
    const write = opens || turns ? pushState : replaceState;
    opening = named ?? opening;
    write.call(history, { opening }, "", url);
  };

  // Among the entries of one instance, Back changes the page and keeps the latest edits.
  addEventListener("popstate", ({ state }) => {
    if (!state?.opening || state.opening === opening || !location.search) return;
    opening = state.opening;
    const url = new URL(location.href);
    url.searchParams.set("back", String(Date.now()));
    replaceState.call(history, state, "", url);
    // Streamlit heard the event first. Hearing it again, it sends this address to the server.
    dispatchEvent(new PopStateEvent("popstate", { state }));
  });
}
