import { defineConfig } from "vite";
import { editorNotices } from "./editor-notices.js";

export default defineConfig({
  base: "./",
  logLevel: "warn",
  build: {
    outDir: "../dist/viewer",
    emptyOutDir: true,
    assetsInlineLimit: 0,
    modulePreload: false,
    chunkSizeWarningLimit: 1500,
    license: { fileName: "licences.md" },
    cssCodeSplit: false,
    // An export holds all the page's code as one script. The served page, which is written last, loads parts on demand.
    rolldownOptions: { output: [{ codeSplitting: false, entryFileNames: "export.js" }, {}] },
  },
  worker: { format: "es", rolldownOptions: { output: { postBanner: editorNotices } } },
});
