/** The classes that place each column, in the header and in the rows alike. They answer to the table's own width. */
export const COLUMN = {
  check: "flex w-11 shrink-0 self-stretch",
  name: "flex min-w-0 flex-1 items-center gap-2",
  files: "w-32 shrink-0 text-right @max-3xl:hidden",
  size: "w-20 shrink-0 text-right @2xl:w-24",
  mtime: "w-29 shrink-0 truncate text-right @max-xl:hidden @2xl:w-36 @3xl:w-44",
  menu: "flex w-11 shrink-0 justify-end pr-2",
};
