// A worker. It loads every module that defines a job.
import "../../fem/forms/jobs.js";
import "../../linalg/bisection.js";
import "../../linalg/element-matrix.js";
import "../../linalg/lu/jobs.js";
import "../../linalg/vector.js";
import { becomeWorker } from "./serve.js";

becomeWorker();
