export const TABLE_ID = "file-table";

export function focusTable(): void {
  document.getElementById(TABLE_ID)?.focus({ preventScroll: true });
}

/** Whether a key press is the table's: it has the focus, or nothing in particular has. */
export function isForTable({ target }: KeyboardEvent): boolean {
  return target instanceof Element && target.matches(`body, main, #${TABLE_ID}`);
}
