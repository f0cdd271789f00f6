import type { ApiClient } from "../client/api-client.ts";
import { hasCode } from "../core/errors.ts";
import { formatCount } from "../core/format.ts";
import type { TokenInfo } from "../core/wire/tokens.ts";

const MOST_NAMED = 3;

/** A token keeps its volumes by id, and people know them by name. */
export class ScopeWords {
  readonly #api: ApiClient;
  readonly #names = new Map<string, string>();

  constructor(api: ApiClient) {
    this.#api = api;
  }

  /** Finds the names that `describe` needs for these tokens. */
  async learn(tokens: TokenInfo[]): Promise<void> {
    for (const id of tokens.flatMap(({ volumes }) => volumes?.slice(0, MOST_NAMED) ?? [])) {
      if (!this.#names.has(id)) this.#names.set(id, await this.#nameOf(id));
    }
  }

  describe({ environment, volumes }: TokenInfo): string {
    if (!volumes) return environment ? `everything in ${environment}` : "everything";
    const named = volumes.slice(0, MOST_NAMED).map((id) => this.#names.get(id) ?? id);
    const others = volumes.length - named.length;
    return named.join(", ") + (others > 0 ? ` and ${formatCount(others, "other")}` : "");
  }

  async #nameOf(id: string): Promise<string> {
    try {
      const { environment, name } = await this.#api.volume(id).info();
      return `${environment}/${name ?? id}`;
    } catch (error) {
      if (hasCode(error, "VolumeNotFound")) return `${id} (deleted or out of reach)`;
      throw error;
    }
  }
}
