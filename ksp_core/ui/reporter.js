// Tells the server where the player is, at a moment when that does no harm.
//
// A report runs the page again, and Streamlit ends a run that is under way when it starts another.
// A button counts as pressed in one run only, so a report just after a click would undo the click.

const REPORT_AFTER_MS = 300;
/** How long a busy server may take to say that it has started on a click. */
const START_WITHIN_MS = 1500;

export class Reporter {
  /** @type {(() => void) | undefined} */
  #send;
  #timer = 0;
  #clickedAt = -Infinity;

  /** @param {HTMLElement} host The element around the player. */
  constructor(host) {
    const listening = new AbortController();
    /** @param {MouseEvent} event */
    const beforeClick = ({ target }) => {
      if (!host.isConnected) listening.abort();
      else if (target instanceof Element && target.closest("button, a")) {
        // Now the click ends the report's run, and its own run knows the position too.
        this.#flush();
        this.#clickedAt = performance.now();
      }
    };
    addEventListener("click", beforeClick, { capture: true, signal: listening.signal });
  }

  /** @param {() => void} send Replaces any report that is still waiting. */
  soon(send) {
    this.cancel();
    this.#send = send;
    this.#timer = setTimeout(
      () => (this.#mustWait ? this.soon(send) : this.#flush()),
      REPORT_AFTER_MS,
    );
  }

  cancel() {
    clearTimeout(this.#timer);
    this.#send = undefined;
  }

  get #mustWait() {
    const isRunning = document.querySelector("[data-test-script-state=running]") !== null;
    return isRunning || performance.now() - this.#clickedAt < START_WITHIN_MS;
  }

  #flush() {
    const send = this.#send;
    this.cancel();
    send?.();
  }
}
