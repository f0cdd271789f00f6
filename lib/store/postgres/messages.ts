import { EventEmitter } from "node:events";
import { randomText } from "../../core/names.ts";
import { SECOND } from "../../core/time.ts";

type Listener = (message: string | undefined) => void;

const MISSED = "missed";
const MOST_WAITING = 10_000;

/** Messages to this server's listeners at once, and to the other servers' in batches. */
export class Messages {
  readonly #sender = randomText();
  readonly #listeners = new EventEmitter().setMaxListeners(0);
  readonly #send: (payloads: string[]) => Promise<unknown>;
  #waiting: string[] = [];
  #sending: Promise<void> | undefined;
  #retry: NodeJS.Timeout | undefined;

  constructor(send: (payloads: string[]) => Promise<unknown>) {
    this.#send = send;
  }

  notify(channel: string, message: string): void {
    this.#listeners.emit(channel, message);
    if (this.#waiting.push(JSON.stringify([this.#sender, channel, message])) > MOST_WAITING) this.#waiting = [MISSED];
    this.#flush();
  }

  listen(channel: string, listener: Listener): () => void {
    this.#listeners.on(channel, listener);
    return () => void this.#listeners.off(channel, listener);
  }

  receive(payload: string): void {
    if (payload === MISSED) {
      this.reportMissed();
      return;
    }
    const [sender, channel, message] = JSON.parse(payload) as [string, string, string];
    if (sender !== this.#sender) this.#listeners.emit(channel, message);
  }

  reportMissed(): void {
    for (const channel of this.#listeners.eventNames()) this.#listeners.emit(channel, undefined);
  }

  async close(): Promise<void> {
    await this.#sending;
    clearTimeout(this.#retry);
  }

  #flush(): void {
    clearTimeout(this.#retry);
    this.#sending ??= this.#drain();
  }

  async #drain(): Promise<void> {
    try {
      do await this.#send(this.#waiting.splice(0));
      while (this.#waiting.length > 0);
    } catch {
      // Whether those arrived is not known, so the others are told to read afresh as soon as they can be told.
      this.#waiting = [MISSED];
      this.#retry = setTimeout(() => this.#flush(), SECOND).unref();
    }
    this.#sending = undefined;
  }
}
