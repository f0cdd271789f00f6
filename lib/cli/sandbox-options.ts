import type { Command } from "commander";
import { quoted } from "../core/format.ts";
import { Mount } from "../sdk/sandbox/mount.ts";
import { UsageError } from "./failure.ts";
import { type EnvOptions, envOption, repeated } from "./options.ts";

export interface SandboxFlags extends EnvOptions {
  name?: string;
  replace?: boolean;
  volume?: string[];
  bind?: string[];
  tmpfs?: string[];
  disk?: string[];
  backgroundCommits: boolean;
}

export function withSandboxOptions(command: Command): Command {
  return command
    .option("--volume <vol[/sub][:guest][:ro]>", "a volume, by default at /mnt/VOL (repeatable)", repeated)
    .option("--bind <host:guest[:ro]>", "a directory or file of this machine (repeatable)", repeated)
    .option("--tmpfs <guest[:mib]>", "scratch space in memory (repeatable)", repeated)
    .option("--disk <image:guest[:ro]>", "a raw, qcow2 or vmdk image of an ext file system (repeatable)", repeated)
    .option("--name <name>", "a name that no other running sandbox has")
    .option("--replace", "stop a running sandbox of that name first")
    .option("--no-background-commits", "commit only on `tome commit` and at the end")
    .addOption(envOption());
}

/** `SOURCE:GUEST[:ro]`. The guest's path starts at the last `:/`, so a source may hold colons. */
function split(text: string): { source: string; guest: string | undefined; readOnly: boolean } {
  const [, source = "", guest, access] = /^(.*?)(?::(\/[^:]*))?(?::(ro|rw))?$/s.exec(text) ?? [];
  return { source, guest, readOnly: access === "ro" };
}

function malformed(flag: string, text: string, form: string): UsageError {
  return new UsageError(
    `${flag} ${quoted(text)} is not of the form ${form}.`,
    "GUEST is an absolute path, such as /data.",
  );
}

export function mountsOf({ volume = [], bind = [], tmpfs = [], disk = [], backgroundCommits }: SandboxFlags) {
  const named = (text: string): [string, Mount] => {
    const { source, guest, readOnly } = split(text);
    const [name = "", ...below] = source.split("/");
    if (name === "" || name.includes(":") || (!guest && source.includes(":"))) {
      throw malformed("--volume", text, "VOL[/SUB]:GUEST[:ro]");
    }
    return [guest ?? `/mnt/${name}`, Mount.named(name, { subPath: below.join("/"), readOnly, backgroundCommits })];
  };
  const fromHost = (kind: "bind" | "disk", text: string): [string, Mount] => {
    const { source, guest, readOnly } = split(text);
    if (!source || !guest) throw malformed(`--${kind}`, text, `${kind === "bind" ? "HOST" : "IMAGE"}:GUEST[:ro]`);
    return [guest, Mount[kind](source, { readOnly })];
  };
  const inMemory = (text: string): [string, Mount] => {
    const [, guest, size] = /^(\/[^:]*)(?::([1-9]\d*))?$/.exec(text) ?? [];
    if (!guest) throw malformed("--tmpfs", text, "GUEST[:MIB]");
    return [guest, Mount.tmpfs({ sizeMiB: size ? Number(size) : undefined })];
  };
  return [
    ...volume.map(named),
    ...bind.map((text) => fromHost("bind", text)),
    ...tmpfs.map(inMemory),
    ...disk.map((text) => fromHost("disk", text)),
  ];
}
