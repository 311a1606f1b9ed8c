// The reader's place and solved exercises, kept in the browser.

const KEY = "ksp-course";

export class Memory {
  chapter = 0;
  passage = 0;
  /** @type {string[]} The questions, so that an edited course does not inherit ticks. */
  solved = [];

  constructor() {
    try {
      const { chapter, passage, solved } = JSON.parse(localStorage.getItem(KEY) ?? "{}");
      if (Number.isInteger(chapter) && Number.isInteger(passage))
        Object.assign(this, { chapter, passage });
      if (Array.isArray(solved)) this.solved = solved;
    } catch {
      // Storage may be switched off or damaged. The course then starts at its beginning.
    }
  }

  /** @param {Partial<Pick<Memory, "chapter" | "passage" | "solved">>} change */
  keep(change) {
    Object.assign(this, change);
    try {
      localStorage.setItem(KEY, JSON.stringify(this));
    } catch {
      // The place still holds for this visit.
    }
  }
}
