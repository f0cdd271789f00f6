import { ApiClient } from "../client/api-client.ts";
import type { VolumeClient } from "../client/volume-client.ts";
import { InvalidArgumentError } from "../core/errors.ts";
import { quoted } from "../core/format.ts";
import { DEFAULT_ENVIRONMENT } from "../core/names.ts";
import { SECOND } from "../core/time.ts";
import { nodeTransport } from "./node-transport.ts";
import type { ClientOptions } from "./options.ts";
import { resolveLogin } from "./settings.ts";

function numberSetting(name: string, scale = 1): number | undefined {
  const text = process.env[name];
  if (!text) return undefined;
  if (!(Number(text) >= 0)) throw new InvalidArgumentError(`${name} must be a number, not ${quoted(text)}.`);
  return Number(text) * scale;
}

/** The routes of the server that the options, the variables or the saved login name. The package does not export it. */
export class ServerApi extends ApiClient {
  readonly url: string;
  readonly environment: string;

  constructor(options: ClientOptions = {}) {
    const { url, token } = resolveLogin(options);
    super({
      url,
      token,
      retries: options.retries ?? numberSetting("TOME_RETRIES"),
      stallTimeout: options.stallTimeout ?? numberSetting("TOME_STALL_SECONDS", SECOND),
      transport: nodeTransport,
    });
    this.url = url;
    this.environment = options.environment || process.env.TOME_ENV || DEFAULT_ENVIRONMENT;
  }

  override volume(idOrName: string, environment = this.environment): VolumeClient {
    return super.volume(idOrName, environment);
  }
}
