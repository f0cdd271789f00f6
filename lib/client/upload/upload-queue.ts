import { sumOf } from "../../core/collections.ts";
import { SECOND } from "../../core/time.ts";
import type { ApiClient } from "../api-client.ts";
import { Lanes } from "./lanes.ts";
import { RequestSize } from "./request-size.ts";
import type { Selection } from "./selection.ts";
import { Speedometer } from "./speedometer.ts";
import { Upload, type UploadTarget } from "./upload.ts";

// A browser opens six connections to a server. This leaves one for live updates and one for browsing.
const REQUESTS_AT_ONCE = 4;
const REFRESH_INTERVAL = SECOND / 4;

export interface QueueSnapshot {
  uploads: Upload[];
  /** The uploads that are not over. */
  active: Upload[];
  /** Of the uploads since the queue was last idle, so that the total does not fall back when one ends. */
  sentBytes: number;
  bytes: number;
  bytesPerSecond: number | undefined;
  secondsLeft: number | undefined;
}

export interface QueueOptions {
  api: ApiClient;
  onChange?(upload: Upload): void;
}

/** A page's uploads. They share its connections, and what is learnt about a proxy. */
export class UploadQueue {
  readonly #options: QueueOptions;
  readonly #lanes = new Lanes(REQUESTS_AT_ONCE);
  readonly #requestSize = new RequestSize();
  readonly #speedometer = new Speedometer();
  readonly #listeners = new Set<() => void>();
  readonly #counted = new Set<Upload>();
  #uploads: Upload[] = [];
  #snapshot = this.#measure();
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(options: QueueOptions) {
    this.#options = options;
  }

  add(target: UploadTarget, selection: Selection): Upload {
    const upload = new Upload(target, selection, {
      volume: this.#options.api.volume(target.volume.id),
      lanes: this.#lanes,
      requestSize: this.#requestSize,
      onChange: (changed) => {
        this.#refresh();
        this.#options.onChange?.(changed);
      },
    });
    this.#uploads = [upload, ...this.#uploads];
    this.#refresh();
    return upload;
  }

  /** Takes those of these uploads that are over off the list. */
  dismiss(uploads: Upload[]): void {
    this.#uploads = this.#uploads.filter((upload) => !upload.isOver || !uploads.includes(upload));
    this.#refresh();
  }

  /** Listeners hear of progress a few times a second, however fast files go. */
  readonly subscribe = (listener: () => void) => {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  };

  readonly snapshot = (): QueueSnapshot => this.#snapshot;

  #refresh(): void {
    this.#snapshot = this.#measure();
    clearTimeout(this.#timer);
    if (this.#snapshot.active.length > 0) {
      this.#timer = setTimeout(() => this.#refresh(), REFRESH_INTERVAL);
    }
    for (const listener of this.#listeners) listener();
  }

  #measure(): QueueSnapshot {
    const active = this.#uploads.filter(({ isOver }) => !isOver);
    if (active.length === 0) this.#counted.clear();
    for (const upload of active) this.#counted.add(upload);
    const counted = [...this.#counted].filter(({ isOver, state }) => !isOver || state.phase === "done");
    const moving = active.filter(({ state, hold, trouble }) => state.phase === "sending" && !hold && !trouble);

    if (moving.length === 0) this.#speedometer.reset();
    const moved = sumOf(this.#counted, ({ progress }) => progress.movedBytes);
    const bytesPerSecond = this.#speedometer.read(moved, performance.now());
    const left = sumOf(moving, ({ progress }) => progress.bytes - progress.sentBytes);
    return {
      uploads: this.#uploads,
      active,
      sentBytes: sumOf(counted, ({ progress }) => progress.sentBytes),
      bytes: sumOf(counted, ({ progress }) => progress.bytes),
      bytesPerSecond,
      secondsLeft: bytesPerSecond ? left / bytesPerSecond : undefined,
    };
  }
}
