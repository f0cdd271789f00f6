// Runs a command beside a new PostgreSQL and S3 on loopback, with the variables that point a server at them.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { startServices } from "./lib/services.mjs";

const [command, ...args] = process.argv.slice(2);
if (!command) {
  console.error("Usage: node scripts/with-services.mjs COMMAND...");
  process.exit(2);
}

let child;
let interrupted = false;
for (const signal of ["SIGINT", "SIGTERM"]) {
  process.on(signal, () => {
    interrupted = true;
    child?.kill(signal);
  });
}

const services = await startServices();
try {
  process.exitCode = 130;
  if (!interrupted) {
    child = spawn(command, args, { stdio: "inherit", env: { ...process.env, ...services.env } });
    process.exitCode = (await once(child, "exit"))[0] ?? 130;
  }
} finally {
  await services.stop();
}
