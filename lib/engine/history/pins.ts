import { MINUTE } from "../../core/time.ts";
import type { Database, Queries } from "../../store/database.ts";
import type { Volume } from "../volumes/volume.ts";

/** How long a commit stays after a request that promises another, such as one that answered with a cursor. */
const KEEP_MILLISECONDS = 5 * MINUTE;

interface Pin {
  volume: number;
  commit: number;
  readers: number;
  keptUntil: number;
  /** Until when other servers know of it. */
  sharedUntil: number;
}

/** The commits that are being read, which collection must leave alone. */
export class Pins {
  readonly #db: Database;
  readonly #onError: (error: unknown) => void;
  readonly #pins = new Map<string, Pin>();

  constructor(db: Database, onError: (error: unknown) => void) {
    this.#db = db;
    this.#onError = onError;
  }

  /** Retains a commit until the returned function is called. A `long` read is made known to other servers too. */
  hold(volume: Volume, commit: number, { long = false } = {}): () => void {
    const pin = this.#pin(volume, commit);
    pin.readers++;
    const renewal = long ? setInterval(() => this.#share(pin), MINUTE).unref() : undefined;
    if (long) this.#share(pin);
    let held = true;
    return () => {
      if (held) pin.readers--;
      held = false;
      clearInterval(renewal);
      this.#forgetIfDone(pin);
    };
  }

  /** Retains a commit for the next few minutes. */
  keep(volume: Volume, commit: number): void {
    const pin = this.#pin(volume, commit);
    pin.keptUntil = this.#db.now() + KEEP_MILLISECONDS;
    this.#share(pin);
  }

  async commitsOf(tx: Queries, volume: Volume): Promise<number[]> {
    const shared = tx.selectFrom("pins").select("commit").where("volume", "=", volume.key);
    const rows = await shared.where("expiresAt", ">", this.#db.now()).execute();
    for (const pin of this.#pins.values()) this.#forgetIfDone(pin);
    const own = [...this.#pins.values()].filter((pin) => pin.volume === volume.key);
    return [...rows, ...own].map((pin) => pin.commit);
  }

  #pin({ key: volume }: Volume, commit: number): Pin {
    const pin = this.#pins.get(`${volume}@${commit}`) ?? { volume, commit, readers: 0, keptUntil: 0, sharedUntil: 0 };
    this.#pins.set(`${volume}@${commit}`, pin);
    return pin;
  }

  #forgetIfDone(pin: Pin): void {
    const key = `${pin.volume}@${pin.commit}`;
    const now = this.#db.now();
    if (pin.readers === 0 && pin.keptUntil <= now && this.#pins.get(key) === pin) this.#pins.delete(key);
  }

  /** Not awaited: a read never waits for a write. If collection wins the race, the read ends in `CommitExpired`. */
  #share(pin: Pin): void {
    const now = this.#db.now();
    if (!this.#db.shared || pin.sharedUntil > now + KEEP_MILLISECONDS) return;
    pin.sharedUntil = now + KEEP_MILLISECONDS + 2 * MINUTE;
    const row = { volume: pin.volume, commit: pin.commit, expiresAt: pin.sharedUntil };
    const onConflict = 'on conflict (volume, "commit") do update set "expiresAt" = excluded."expiresAt"';
    this.#db
      .write("pins", (tx) => this.#db.dialect.insertMany(tx, "pins", [row], onConflict))
      .catch((error) => {
        pin.sharedUntil = 0;
        this.#onError(error);
      });
  }
}
