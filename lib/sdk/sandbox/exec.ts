import { ExecFailedError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import type { Abortable } from "../options.ts";

export interface ExecOptions extends Abortable {
  /** By default the directory that the sandbox was created in. */
  cwd?: string | undefined;
  /** Added to the sandbox's environment. */
  env?: Record<string, string> | undefined;
  /** Milliseconds, after which the program is killed and the call fails with `ExecTimeout`. */
  timeout?: number | undefined;
}

export interface ExecResult {
  /** The exit status; 128 plus the signal's number if a signal ended it. */
  code: number;
  stdout: string;
  stderr: string;
}

const FAILURES = {
  NotFound: {
    errnos: ["ENOENT", "ENOTDIR"],
    reason: "it was not found",
    hint: "Check its name and the PATH, and the interpreter that a script's first line names.",
  },
  PermissionDenied: {
    errnos: ["EACCES", "EPERM"],
    reason: "it may not be executed",
    hint: "Make it executable with `chmod +x`.",
  },
  NotExecutable: {
    errnos: ["ENOEXEC", "EISDIR", "ELIBBAD"],
    reason: "it is not a program for this machine",
    hint: undefined,
  },
  BadArgs: {
    errnos: ["E2BIG", "ENAMETOOLONG", "ELOOP", "EINVAL"],
    reason: "its name, arguments or environment are too long or not valid",
    hint: undefined,
  },
  ResourceLimit: {
    errnos: ["EAGAIN", "EMFILE", "ENFILE"],
    reason: "there are too many processes or open files",
    hint: "See `ulimit -a`.",
  },
  OutOfMemory: { errnos: ["ENOMEM"], reason: "there is not enough memory", hint: undefined },
};

/** The error for a program that never started. `badCwd` is the working directory, if that was the cause. */
export function execFailed(command: string, cause: string, badCwd?: string): ExecFailedError {
  const errno = cause.startsWith("ERR_") ? "EINVAL" : cause;
  const failure = (kind: string, reason: string, hint?: string) =>
    new ExecFailedError(`${quoted(command)} cannot start: ${reason} (${errno}).`, { kind, errno, hint });
  if (badCwd !== undefined) return failure("BadCwd", `the directory ${quoted(badCwd)} cannot be entered`);
  const found = Object.entries(FAILURES).find(([, { errnos }]) => errnos.includes(errno));
  return found ? failure(found[0], found[1].reason, found[1].hint) : failure("Other", "the system refused");
}
