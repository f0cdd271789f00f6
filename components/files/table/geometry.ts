/** Browsers cut off elements much taller than this, and a million rows would be. */
const TALLEST = 8_000_000;

export const HEADER_HEIGHT = 32;

export interface Geometry {
  count: number;
  rowHeight: number;
  /** The height in which rows can be seen. */
  viewport: number;
}

export function bodyHeight({ count, rowHeight }: Geometry): number {
  return Math.min(count * rowHeight, TALLEST);
}

/** How many pixels of rows pass for each pixel scrolled: 1, until the rows are too tall to be laid out. */
function speed(geometry: Geometry): number {
  const { count, rowHeight, viewport } = geometry;
  return count * rowHeight > TALLEST ? (count * rowHeight - viewport) / (TALLEST - viewport) : 1;
}

/** The first row in view at a scroll position, and how far above their own places the rows are drawn. */
export function rowsAt(geometry: Geometry, scrollTop: number): { first: number; lift: number } {
  const rate = speed(geometry);
  const scrolled = rate === 1 ? scrollTop : Math.min(scrollTop, TALLEST - geometry.viewport);
  return { first: Math.floor((scrolled * rate) / geometry.rowHeight), lift: Math.round(scrolled * (rate - 1)) };
}

/** The scroll position that shows a row: the nearest for a row close by, and centred for one far away. */
export function scrollTopFor(geometry: Geometry, scrollTop: number, index: number): number {
  const { rowHeight, viewport } = geometry;
  const rate = speed(geometry);
  const top = index * rowHeight;
  const above = scrollTop * rate - top;
  const below = top + rowHeight - (scrollTop * rate + viewport);
  if (Math.max(above, below) > viewport) return (top - (viewport - rowHeight) / 2) / rate;
  if (above > 0) return Math.floor(top / rate);
  return below > 0 ? Math.ceil((top + rowHeight - viewport) / rate) : scrollTop;
}
