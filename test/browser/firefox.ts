// Playwright cannot drive Debian's Firefox, so this speaks Marionette, Firefox's own WebDriver protocol.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";

const PREFERENCES = { "marionette.port": 0, "webgl.force-enabled": true };

/** Each message is JSON after its length in bytes and a colon. */
async function* messagesOf(socket) {
  let pending = Buffer.alloc(0);
  for await (const bytes of socket) {
    pending = Buffer.concat([pending, bytes]);
    for (let colon; (colon = pending.indexOf(":")) > 0;) {
      const end = colon + 1 + Number(pending.toString("utf8", 0, colon));
      if (pending.length < end) break;
      yield JSON.parse(pending.toString("utf8", colon + 1, end));
      pending = pending.subarray(end);
    }
  }
  throw new Error("Firefox has closed the connection.");
}

async function start(program, words, options) {
  const child = spawn(program, words, options);
  await once(child, "spawn");
  const ended = once(child, "exit");
  onTestFinished(async () => {
    child.kill();
    await ended;
  });
  return child;
}

/** Starts Firefox for one test, and returns a function that sends it a WebDriver command. */
export async function startFirefox() {
  const profile = mkdtempSync(join(tmpdir(), "defcor-firefox-"));
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  writeFileSync(join(profile, "user.js"), lines.join(""));
  // These hooks run in reverse order, so the profile goes last.
  onTestFinished(() => rmSync(profile, { recursive: true, maxRetries: 5 }));
  // Without a display, Firefox has no WebGL.
  const screen = await start("Xvfb", ["-displayfd", "1", "-nolisten", "tcp"], { stdio: ["ignore", "pipe", "ignore"] });
  const [display] = await once(screen.stdout, "data");
  await start(process.env.FIREFOX ?? "firefox-esr", ["--marionette", "--profile", profile], {
    env: { ...process.env, HOME: profile, DISPLAY: `:${parseInt(display)}`, LIBGL_ALWAYS_SOFTWARE: "1" },
    stdio: "ignore",
  });

  const port = await vi.waitUntil(
    () => {
      try {
        return Number(readFileSync(join(profile, "MarionetteActivePort"), "utf8"));
      } catch {
        return 0;
      }
    },
    { timeout: 120_000 },
  );
  const socket = connect(port, "127.0.0.1");
  const messages = messagesOf(socket);
  await messages.next();
  let id = 0;
  async function send(command, parameters = {}) {
    const json = JSON.stringify([0, ++id, `WebDriver:${command}`, parameters]);
    socket.write(`${Buffer.byteLength(json)}:${json}`);
    const [, , error, result] = (await messages.next()).value;
    if (error) throw new Error(`${command}: ${error.message}`);
    return result?.value;
  }
  await send("NewSession");
  return send;
}
