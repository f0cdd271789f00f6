import { InvalidArgumentError } from "../core/errors.ts";
import type { ClientOptions } from "./options.ts";
import { ServerApi } from "./server-api.ts";

/** @internal The routes behind a client, or without one, those that the settings name. */
export let serverOf: (client: Client | undefined) => ServerApi;

/** A signed-in connection to one server. */
export class Client {
  readonly url: string;
  readonly environment: string;
  readonly #server: ServerApi;

  constructor(options: ClientOptions = {}) {
    this.#server = new ServerApi(options);
    this.url = this.#server.url;
    this.environment = this.#server.environment;
  }

  static {
    serverOf = (client) => {
      if (client === undefined) return new ServerApi();
      if (#server in Object(client)) return client.#server;
      throw new InvalidArgumentError("`client` is not a Client.", { hint: "Pass `new Client({ url, token })`." });
    };
  }
}
