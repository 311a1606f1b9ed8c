declare var KspCourse: typeof import("./course.js").Course;
