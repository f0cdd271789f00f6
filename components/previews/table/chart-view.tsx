import { useMemo, useState } from "react";
import { Checkbox } from "@/components/ui/checkbox.tsx";
import { Select } from "@/components/ui/input.tsx";
import { formatCount } from "@/lib/core/format.ts";
import type { TableOptions } from "@/lib/preview/table/open-table.ts";
import { type Column, isNumericType } from "@/lib/preview/table/table.ts";
import { useParsed } from "../parser/use-parsed.ts";
import { seriesColour } from "../series-colour.ts";
import { Pending } from "../views/failure.tsx";
import { Footer } from "../views/parts.tsx";
import { LineChart } from "./line-chart.tsx";

const ROW_NUMBER = -1;
const X_NAMES = [/^(global_?|_)?steps?$/i, /^iter(ation)?s?$/i, /^epochs?$/i];

export default function ChartView({ options, columns }: { options: TableOptions; columns: Column[] }) {
  const numeric = columns.flatMap(({ name, type }, index) =>
    isNumericType(type) ? [{ name: name || `column ${index + 1}`, index }] : [],
  );
  const [x, setX] = useState(() => {
    const [named] = X_NAMES.flatMap((pattern) => numeric.filter(({ name }) => pattern.test(name)));
    return named && numeric.length > 1 ? named.index : ROW_NUMBER;
  });
  const [ys, setYs] = useState(() => {
    const others = numeric.filter(({ index }) => index !== x);
    const losses = others.filter(({ name }) => /loss/i.test(name)).slice(0, 3);
    return (losses.length > 0 ? losses : others.slice(0, 1)).map(({ index }) => index);
  });
  const [log, setLog] = useState(false);

  const { data, ...state } = useParsed(["series", options, x, ys], async (parser, file) => {
    const { values, truncated } = await parser.call("series", file, options, [x, ...ys]);
    const [xs = new Float64Array(), ...lists] = values;
    return { x, ys, lists, truncated, xs: x === ROW_NUMBER ? xs.map((_, row) => row + 1) : xs };
  });
  const lines = useMemo(
    () =>
      data?.lists.map((values, position) => ({
        name: columns[data.ys[position] ?? 0]?.name ?? "",
        colour: seriesColour(position),
        values,
      })),
    [data, columns],
  );
  const toggle = (index: number) => setYs(ys.includes(index) ? ys.filter((one) => one !== index) : [...ys, index]);

  return (
    <>
      <fieldset
        aria-label="Columns to draw"
        className="flex max-h-24 min-w-0 shrink-0 flex-wrap gap-x-4 overflow-y-auto border-b px-4 py-1.5"
      >
        {numeric
          .filter(({ index }) => index !== x || ys.includes(index))
          .map(({ name, index }) => (
            <Checkbox key={index} className="h-7" checked={ys.includes(index)} onChange={() => toggle(index)}>
              {name}
            </Checkbox>
          ))}
      </fieldset>
      {!data || !lines || state.error ? (
        <Pending {...state} />
      ) : lines.length === 0 ? (
        <p className="m-auto text-muted">Choose a column to draw.</p>
      ) : (
        <LineChart xName={columns[data.x]?.name ?? "row"} xs={data.xs} lines={lines} log={log} />
      )}
      <Footer>
        <span className="mr-auto">
          {data && `${data.truncated ? "The first" : "All"} ${formatCount(data.xs.length, "row")}`}
        </span>
        <Checkbox checked={log} onChange={() => setLog(!log)}>
          Log scale
        </Checkbox>
        <Select
          compact
          aria-label="Horizontal axis"
          className="max-w-36"
          value={x}
          onChange={(event) => setX(Number(event.target.value))}
        >
          <option value={ROW_NUMBER}>By row</option>
          {numeric.map(({ name, index }) => (
            <option key={index} value={index}>
              By {name}
            </option>
          ))}
        </Select>
      </Footer>
    </>
  );
}
