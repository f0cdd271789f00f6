import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { systemCode } from "../core/errors.ts";

// Node has no tcsetpgrp.
const TAKE_TERMINAL = '$SIG{TTOU} = "IGNORE"; open(my $tty, "<", "/dev/tty"); POSIX::tcsetpgrp(fileno($tty), getpgrp)';

/**
 * A shell in a sandbox cannot see our process group, and so cannot hand the terminal back when it ends. Ctrl-C would
 * then reach nobody, and a script that called us would be stopped at its next read.
 */
export function reclaimTerminal(): void {
  const stat = readFileSync("/proc/self/stat", "utf8");
  const foreground = Number(stat.slice(stat.lastIndexOf(")")).split(" ")[6]);
  try {
    if (foreground > 1) process.kill(-foreground, 0);
  } catch (error) {
    if (systemCode(error) === "ESRCH") spawnSync("perl", ["-MPOSIX", "-e", TAKE_TERMINAL], { stdio: "ignore" });
  }
}
