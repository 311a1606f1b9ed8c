type KspCourse = import("./course.js").KspCourse;
declare var KspCourse: typeof import("./course.js").KspCourse;
