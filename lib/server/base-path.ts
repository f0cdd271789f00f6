import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InvalidArgumentError } from "../core/errors.ts";
import { quoted } from "../core/format.ts";
import { packageRoot } from "./package-root.ts";
import type { Environment } from "./setting-values.ts";
import { normalBasePath } from "./settings.ts";

/** The environment with the sub-path that the dashboard was built for, which no setting can change afterwards. */
export function withBuiltBasePath(env: Environment): Environment {
  const manifest = join(packageRoot(), ".next", "routes-manifest.json");
  if (!existsSync(manifest)) return env;
  const built: string = JSON.parse(readFileSync(manifest, "utf8")).basePath;
  const asked = normalBasePath(env.TOME_BASE_PATH || built);
  if (asked === built) return { ...env, TOME_BASE_PATH: built };
  throw new InvalidArgumentError(
    `TOME_BASE_PATH is ${quoted(asked)}, but the dashboard was built for ${quoted(built || "/")}; build again with it set.`,
  );
}
