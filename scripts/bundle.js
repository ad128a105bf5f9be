// Replaces the command's hundreds of modules by a few files. Loading them one by one would be a third of a short run.
import { renameSync, rmSync } from "node:fs";
import { rolldown } from "rolldown";

export async function bundleCommand() {
  const bundle = await rolldown({
    // The library is an entry too, for the files given to --load.
    input: [
      "dist/cli/main.js",
      "dist/cli/member-process.js",
      "dist/node/threads/leader-thread.js",
      "dist/node/threads/supervisor.js",
      "dist/node/threads/worker.js",
      "dist/index.js",
    ],
    platform: "node",
    // Only a small part of zod is used, and it has the most modules. Its licence ships with the viewer's.
    external: (name) => /^[a-z]/.test(name) && !/^(zod|dist)\//.test(name),
  });
  // Each of these becomes one file with all that it imports. The first is enough to start the second thread.
  const groups = [
    { name: "board", test: /dist.parallel.board\.js$/ },
    { name: "jobs", test: /dist.(fem.forms.jobs|linalg.lu.jobs|linalg.element-matrix|linalg.bisection)\.js$/ },
    { name: "start", test: /dist.node.(inputs.case-file|threads.leader)\.js$/ },
    { name: "solver", test: /dist.case.simulation\.js$/ },
  ];
  await bundle.write({ dir: "dist/bundle", chunkFileNames: "part-[name].js", codeSplitting: { groups } });
  rmSync("dist/cli", { recursive: true });
  renameSync("dist/bundle", "dist/cli");
}
