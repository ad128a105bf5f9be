import fc from "fast-check";
import { setThreads } from "../src/node/threads/threads.js";

fc.configureGlobal({ seed: 1996, numRuns: 40 });

// Test files already run on every core. Those of the threads choose their own number.
setThreads(1);
