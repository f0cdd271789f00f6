// Runs a command beside a new PostgreSQL and S3 on loopback, with the variables that point a server at them.
import { runWithServices } from "./lib/services.mjs";

const command = process.argv.slice(2);
if (command.length === 0) console.error("Usage: node scripts/with-services.mjs COMMAND...");
process.exitCode = command.length === 0 ? 2 : await runWithServices([command]);
