import { SECOND } from "../../core/time.ts";

const WINDOW = 8 * SECOND;
const SHORTEST = SECOND / 2;

/** The recent rate of a growing count. */
export class Speedometer {
  #readings: { time: number; count: number }[] = [];

  /** Per second, or undefined until there is enough to go by. */
  read(count: number, time: number): number | undefined {
    this.#readings.push({ time, count });
    // One reading from before the window stays, for tabs in the background whose timers are slowed.
    while ((this.#readings[1]?.time ?? time) < time - WINDOW) this.#readings.shift();
    const [oldest] = this.#readings;
    if (!oldest || time - oldest.time < SHORTEST) return undefined;
    return ((count - oldest.count) * SECOND) / (time - oldest.time);
  }

  reset(): void {
    this.#readings = [];
  }
}
