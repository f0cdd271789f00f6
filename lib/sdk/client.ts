import { ApiClient } from "../client/api-client.ts";
import type { VolumeClient } from "../client/volume-client.ts";
import { InvalidArgumentError } from "../core/errors.ts";
import { quoted } from "../core/format.ts";
import { DEFAULT_ENVIRONMENT } from "../core/names.ts";
import { SECOND } from "../core/time.ts";
import { nodeTransport } from "./node-transport.ts";
import { resolveLogin } from "./settings.ts";

export interface ClientOptions {
  /** The server's address. By default `TOME_URL`, then the saved login's. */
  url?: string | undefined;
  /** By default `TOME_TOKEN`, then the saved login's if that is for the same server. */
  token?: string | undefined;
  /** Where volume names are looked up. By default `TOME_ENV`, then `main`. */
  environment?: string | undefined;
  /** How often a request is tried again while the server cannot be reached. By default `TOME_RETRIES`, then 6. */
  retries?: number | undefined;
  /** How long a request may move no bytes, in milliseconds. By default `TOME_STALL_SECONDS`, then a minute. */
  stallTimeout?: number | undefined;
}

function numberSetting(name: string, scale = 1): number | undefined {
  const text = process.env[name];
  if (!text) return undefined;
  if (!(Number(text) >= 0)) throw new InvalidArgumentError(`${name} must be a number, not ${quoted(text)}.`);
  return Number(text) * scale;
}

/** A signed-in connection to one server. */
export class Client extends ApiClient {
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
