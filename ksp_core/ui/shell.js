// Two repairs to Streamlit's page, made once for each browser tab.

if (!document.documentElement.dataset.kspShell) {
  document.documentElement.dataset.kspShell = "repaired";

  // A change of page takes shell.css away for a moment, which would show all that it hides.
  const style = document.querySelector(".st-key-navigation style");
  if (style) document.head.append(style.cloneNode(true));

  // A menu that closes, or a field that is left, runs its page again. That would cancel a switch
  // made by the same click, so the switch goes second.
  addEventListener(
    "click",
    (event) => {
      const link = event.target instanceof Element && event.target.closest(".st-key-navigation a");
      if (!(link instanceof HTMLElement) || !event.isTrusted) return;
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      event.stopPropagation();
      const menu = document.querySelector("[data-testid=stPopoverButton][aria-expanded=true]");
      if (menu instanceof HTMLElement) menu.click();
      requestAnimationFrame(() => setTimeout(() => link.click(), 80));
    },
    { capture: true },
  );
}
