export interface Scale {
  /** From 0 at the low end to 1 at the high end; NaN for a value that the scale cannot show. */
  place(value: number): number;
  ticks: number[];
}

/** Round numbers, about `count` of them, from `low` to `high`. */
function roundTicks(low: number, high: number, count: number): number[] {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: count + 1 }, (_, index) => Number(((first + index) * step).toPrecision(14))).filter(
    (tick, index, all) => tick <= high && tick !== all[index - 1],
  );
}

function logTicks(low: number, high: number, count: number): number[] {
  const decades = Math.log10(high / low);
  if (decades < 1) return roundTicks(low, high, count);
  const stride = Math.ceil(decades / count);
  const first = Math.floor(Math.log10(low));
  return Array.from({ length: count + 2 }, (_, index) => first + index * stride)
    .flatMap((power) => (decades < 3 ? [1, 2, 5] : [1]).map((factor) => Number(`${factor}e${power}`)))
    .filter((tick) => tick >= low && tick <= high);
}

/** A scale that holds every finite value of these lists, with `margin` of its length to spare at each end. */
export function scaleFor(lists: Float64Array[], { log = false, ticks = 6, margin = 0 }): Scale {
  const forward = log ? Math.log10 : Number;
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const list of lists) {
    for (const value of list) {
      const mapped = forward(value);
      if (Number.isFinite(mapped)) [low, high] = [Math.min(low, mapped), Math.max(high, mapped)];
    }
  }
  if (low > high) [low, high] = [0, 1];
  const spare = low === high ? Math.abs(low) / 10 || 1 : (high - low) * margin;
  [low, high] = [low - spare, high + spare];
  return {
    place: (value) => (Number.isFinite(forward(value)) ? (forward(value) - low) / (high - low) : Number.NaN),
    ticks: log ? logTicks(10 ** low, 10 ** high, ticks) : roundTicks(low, high, ticks),
  };
}

/** The points of a line in pixels. Of those that share a pixel column, only the lowest and highest are kept. */
export function linePoints(xs: Float64Array, ys: Float64Array, toX: (x: number) => number, toY: (y: number) => number) {
  const columns = new Map<number, { x: number; low: number; high: number; lowFirst: boolean }>();
  for (const [index, value] of ys.entries()) {
    const [x, y] = [toX(xs[index] ?? Number.NaN), toY(value)];
    if (Number.isNaN(x + y)) continue;
    const column = columns.get(Math.round(x));
    if (!column) columns.set(Math.round(x), { x, low: y, high: y, lowFirst: true });
    else if (y < column.low) Object.assign(column, { low: y, lowFirst: false });
    else if (y > column.high) Object.assign(column, { high: y, lowFirst: true });
  }
  return [...columns.values()]
    .sort((left, right) => left.x - right.x)
    .flatMap(({ x, low, high, lowFirst }) => (lowFirst ? [low, high] : [high, low]).map((y) => [x, y] as const));
}

export function formatTick(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e15)) return Number(value.toPrecision(4)).toExponential();
  const [unit, suffix] = size >= 1e9 ? [1e9, "B"] : size >= 1e6 ? [1e6, "M"] : size >= 1e4 ? [1e3, "k"] : [1, ""];
  return `${Number((value / unit).toPrecision(7))}${suffix}`;
}
