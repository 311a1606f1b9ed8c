// What a host page sees of the course.

import { KspCourse } from "./course.js";

globalThis.KspCourse = KspCourse;
