const COLOURS = 6;

/** The colour of a chart's line or a bar's part, by its position. */
export function seriesColour(index: number): string {
  return `var(--series-${(index % COLOURS) + 1})`;
}
