// Times whole processes.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { TARGET } from "./jobs.js";

export const STRINGSUM = join(TARGET, "release/stringsum");
const MEASURE = `import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.run(sys.argv[1:]).returncode
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1000, file=sys.stderr)
sys.exit(status)`;

/** The fastest of seven runs of a command, or its only run if that takes over five seconds. */
export function measured(command, input = "") {
  const runs = [];
  while (runs.length < 7 && !(runs[0]?.seconds > 5)) {
    const { status, stdout, stderr } = spawnSync("python3", ["-c", MEASURE, ...command], { input, encoding: "utf8", maxBuffer: 1e8 });
    assert.equal(status, 0, stderr);
    const [seconds, megabytes] = stderr.trim().split("\n").at(-1).split(" ").map(Number);
    runs.push({ seconds, megabytes, lines: stdout.trimEnd().split("\n") });
  }
  return runs.sort((a, b) => a.seconds - b.seconds)[0];
}

export function saved(name, text) {
  mkdirSync(join(TARGET, "bench"), { recursive: true });
  writeFileSync(join(TARGET, "bench", name), text);
  return join(TARGET, "bench", name);
}
