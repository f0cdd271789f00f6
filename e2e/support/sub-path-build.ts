import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runProgram } from "./cli.ts";
import { inProject } from "./docs.ts";

export const SUB_PATH = "/apps/tome";

const COPY = inProject(".cache/sub-path");
const SOURCES = ["app", "components", "lib", "proxy.ts", "next.config.js", "postcss.config.js", "tsconfig.json"];

function copy(...names: string[]) {
  for (const name of names) {
    rmSync(join(COPY, name), { recursive: true, force: true });
    cpSync(inProject(name), join(COPY, name), { recursive: true });
  }
}

/** Builds the dashboard for a sub-path in a copy of the project, so the ordinary build stays. Gives its `tome`. */
export async function buildForSubPath(): Promise<string> {
  const [stamp, bin] = [join(COPY, "built-from"), join(COPY, "bin", "tome.cjs")];
  const ordinaryBuild = readFileSync(inProject(".next/BUILD_ID"), "utf8");
  mkdirSync(COPY, { recursive: true });
  copy("bin", "dist", "package.json");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === ordinaryBuild) return bin;

  copy(...SOURCES);
  if (!existsSync(join(COPY, "node_modules"))) symlinkSync("../../node_modules", join(COPY, "node_modules"));
  const env = { TOME_BASE_PATH: SUB_PATH, NEXT_TELEMETRY_DISABLED: "1" };
  const next = inProject("node_modules/next/dist/bin/next");
  const { code, stdout, stderr } = await runProgram(process.execPath, [next, "build"], { cwd: COPY, env });
  if (code !== 0) throw new Error(`The build for a sub-path failed:\n${stdout}${stderr}`);
  writeFileSync(stamp, ordinaryBuild);
  return bin;
}
