// Two repairs to Streamlit's page, made once for each browser tab.
if (!window.kspShell) {
  window.kspShell = true;

  // It pushes every change of the address, so the Back button would retrace each step.
  history.pushState = (state, unused, address) => {
    const samePage = new URL(address, location).pathname === location.pathname;
    History.prototype[samePage ? "replaceState" : "pushState"].call(history, state, unused, address);
  };

  // A menu that closes, or a field that is left, runs its page again. That would cancel a switch
  // made by the same click, so the switch goes second.
  addEventListener("click", (event) => {
    const link = event.target.closest?.(".st-key-navigation a");
    if (!link || !event.isTrusted || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    event.stopPropagation();
    document.querySelector("[data-testid=stPopoverButton][aria-expanded=true]")?.click();
    requestAnimationFrame(() => setTimeout(() => link.click(), 80));
  }, { capture: true });
}
