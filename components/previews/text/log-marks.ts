import { Decoration, type DecorationSet, MatchDecorator, ViewPlugin, type ViewUpdate } from "@codemirror/view";

export function isLog(path: string): boolean {
  return /(\.(log|out|err)(\.\d+)?|(^|\/)std(out|err)(\.txt)?)$/i.test(path);
}

/** Whether a program may be writing to a file of this name, line by line. */
export function mayGrow(path: string): boolean {
  return isLog(path) || /\.(txt|jsonl|ndjson|csv|tsv)$/i.test(path);
}

function marking(regexp: RegExp, decoration: Decoration) {
  const matcher = new MatchDecorator({ regexp, decoration });
  return ViewPlugin.define(
    (view) => ({
      marks: matcher.createDeco(view),
      update(update: ViewUpdate) {
        this.marks = matcher.updateDeco(update, this.marks);
      },
    }),
    { decorations: (plugin): DecorationSet => plugin.marks },
  );
}

/** Brings out a log's errors and warnings, and dims its times. */
export const logMarks = [
  marking(
    /(?<![A-Z])(ERROR|FATAL|CRITICAL|Traceback|[A-Z][A-Za-z]{0,40}(Error|Exception))\b/g,
    Decoration.mark({ class: "log-error" }),
  ),
  marking(/(?<![A-Z])(WARN|WARNING|[A-Z][A-Za-z]{0,40}Warning)\b/g, Decoration.mark({ class: "log-warning" })),
  marking(/^\[?\d{4}-\d\d-\d\d[T ][\d:.,]+Z?\]?/g, Decoration.mark({ class: "tok-comment" })),
];
