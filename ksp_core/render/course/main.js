// What a host page sees of the course.

import { Course } from "./course.js";

globalThis.KspCourse = Course;
