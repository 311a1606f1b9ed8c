// Two repairs to Streamlit's page, made once for each browser tab.
if (!window.kspShell) {
  window.kspShell = true;

  // It pushes every change of the address, so the Back button would retrace each step.
  history.pushState = (state, unused, address) => {
    const samePage = new URL(address, location).pathname === location.pathname;
    History.prototype[samePage ? "replaceState" : "pushState"].call(history, state, unused, address);
  };

  // A menu that closes runs its page again, which would cancel a switch made by the same click.
  addEventListener("pointerdown", ({ target }) => {
    if (!target.closest?.(".st-key-navigation a")) return;
    document.querySelector("[data-testid=stPopoverButton][aria-expanded=true]")?.click();
  }, { capture: true });
}
