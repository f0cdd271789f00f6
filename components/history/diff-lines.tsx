import clsx from "clsx";
import { memo, useState } from "react";
import { Button } from "@/components/ui/button.tsx";
import { formatCount } from "@/lib/core/format.ts";
import { type DiffLine, partsOf } from "./compare-texts.ts";

const FIRST_LINES = 200;
const MORE_LINES = 2000;

const LOOKS = {
  same: { sign: "", row: "", mark: "" },
  added: { sign: "+", row: "bg-success-soft", mark: "bg-success/20" },
  removed: { sign: "−", row: "bg-danger-soft", mark: "bg-danger/20" },
};

export function DiffLines({ path, lines }: { path: string; lines: DiffLine[] }) {
  const [count, setCount] = useState(FIRST_LINES);
  return (
    <>
      <table aria-label={`Lines of ${path}`} className="w-full font-mono text-xs leading-5">
        <thead className="sr-only">
          <tr>
            {["Line before", "Line after", "Change", "Text"].map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {lines.slice(0, count).map((line, index) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: lines are never reordered
            <Line key={index} line={line} />
          ))}
        </tbody>
      </table>
      {lines.length > count && (
        <div className="flex items-center justify-center gap-3 border-t p-2 text-muted text-xs">
          {formatCount(lines.length - count, "more line")}
          <Button size="sm" onClick={() => setCount(count + MORE_LINES)}>
            Show more lines
          </Button>
        </div>
      )}
    </>
  );
}

const Line = memo(({ line }: { line: DiffLine }) => {
  if (line.kind === "gap") {
    return (
      <tr>
        <td colSpan={4} className="select-none bg-subtle py-0.5 text-center font-sans text-muted">
          {line.text}
        </td>
      </tr>
    );
  }
  const { sign, row, mark } = LOOKS[line.kind];
  const gutter = "w-px select-none whitespace-nowrap pl-2 text-right text-muted sm:min-w-10";
  return (
    <tr className={clsx("align-top", row)}>
      <td className={gutter}>{line.before}</td>
      <td className={gutter}>{line.after}</td>
      <td className="w-6 min-w-6 select-none text-center text-muted">{sign}</td>
      <td className="wrap-anywhere whitespace-pre-wrap pr-3">
        {partsOf(line).map(({ text, changed }, index) =>
          changed ? (
            // biome-ignore lint/suspicious/noArrayIndexKey: parts are never reordered
            <mark key={index} className={clsx("rounded-xs text-fg", mark)}>
              {text}
            </mark>
          ) : (
            text
          ),
        )}
      </td>
    </tr>
  );
});
