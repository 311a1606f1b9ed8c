type KspCourse = import("./course.js").KspCourse;
declare var KspCourse: typeof import("./course.js").KspCourse;

/** TypeScript does not know `source` yet. */
interface HTMLElement {
  showPopover(options: { source: HTMLElement }): void;
}
