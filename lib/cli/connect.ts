import type { VolumeClient } from "../client/volume-client.ts";
import { InvalidNameError } from "../core/errors.ts";
import { quoted } from "../core/format.ts";
import type { ServerApi } from "../sdk/server-api.ts";
import type { EnvOptions } from "./options.ts";

// A person is waiting, so a server that is away is reported in seconds. Transfers and mounts ask for more patience.
const RETRIES = 3;

/** The server that the settings name. */
export async function connect({ env }: EnvOptions = {}): Promise<ServerApi> {
  const { ServerApi } = await import("../sdk/server-api.ts");
  return new ServerApi({ environment: env, retries: process.env.TOME_RETRIES ? undefined : RETRIES });
}

/** The routes of the volume that a command names, by name or id. */
export async function connectVolume(volume: string, options: EnvOptions): Promise<VolumeClient> {
  if (/[/:]/.test(volume)) {
    throw new InvalidNameError(`${quoted(volume)} is not a valid volume name.`, {
      hint: "The volume comes first and stands alone, as in `tome put VOLUME ./local /remote`. An environment goes in --env.",
    });
  }
  return (await connect(options)).volume(volume);
}

/** Node 20 optimises so eagerly that compiling takes a third of a short transfer's work. Later ones lack the flag. */
function optimiseLater(): void {
  if (!process.versions.v8.startsWith("11.")) return;
  process.getBuiltinModule("node:v8").setFlagsFromString("--interrupt-budget=1000000");
}

/** A volume held by its id, for a transfer, which should outlast a rename or a restart of the server. */
export async function connectForTransfer(volume: string, options: EnvOptions) {
  const { ServerApi } = await import("../sdk/server-api.ts");
  optimiseLater();
  const info = await (await connectVolume(volume, options)).info();
  return { info, api: new ServerApi().volume(info.id) };
}
