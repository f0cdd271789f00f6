import { type PointerEvent, useMemo, useRef, useState } from "react";
import { formatNumber } from "@/lib/core/format.ts";
import { useSize } from "../use-size.ts";
import { formatTick, linePoints, scaleFor } from "./scales.ts";

export interface Line {
  name: string;
  colour: string;
  values: Float64Array;
}

interface LineChartProps {
  xName: string;
  xs: Float64Array;
  lines: Line[];
  log: boolean;
}

const MARGIN = { top: 12, right: 24, bottom: 28, left: 60 };

const formatPoint = (value: number) =>
  Number.isInteger(value) ? formatNumber(value) : String(Number(value.toPrecision(5)));

/** The row with a number in `values` whose x is nearest to `x`; without `x`, the last such row. */
function nearestRow(xs: Float64Array, values: Float64Array, distanceOf: ((x: number) => number) | undefined): number {
  if (!distanceOf) return values.findLastIndex(Number.isFinite);
  let [nearest, least] = [-1, Number.POSITIVE_INFINITY];
  for (let row = 0; row < xs.length; row++) {
    const distance = distanceOf(xs[row] ?? Number.NaN);
    if (distance < least && Number.isFinite(values[row])) [nearest, least] = [row, distance];
  }
  return nearest;
}

export function LineChart({ xName, xs, lines, log }: LineChartProps) {
  const frame = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(frame);
  const [pointer, setPointer] = useState<number>();
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];

  const { x, y, toX, toY, paths } = useMemo(() => {
    const x = scaleFor([xs], { ticks: Math.max(3, Math.round(right / 90)) });
    const y = scaleFor(
      lines.map(({ values }) => values),
      { log, ticks: 8, margin: 0.04 },
    );
    const toX = (value: number) => MARGIN.left + x.place(value) * (right - MARGIN.left);
    const toY = (value: number) => bottom - y.place(value) * (bottom - MARGIN.top);
    const paths = lines.map(({ values }) =>
      linePoints(xs, values, toX, toY)
        .map((point) => point.map((n) => n.toFixed(1)))
        .join(" "),
    );
    return { x, y, toX, toY, paths };
  }, [xs, lines, log, right, bottom]);

  const distanceOf = pointer === undefined ? undefined : (value: number) => Math.abs(toX(value) - pointer);
  const readings = lines.map((line) => {
    const row = nearestRow(xs, line.values, distanceOf);
    return {
      ...line,
      at: xs[row] ?? Number.NaN,
      value: line.values[row] ?? Number.NaN,
      path: paths[lines.indexOf(line)],
    };
  });
  const follow = (event: PointerEvent) => setPointer(event.clientX - event.currentTarget.getBoundingClientRect().left);

  return (
    <div className="flex min-h-0 flex-1 flex-col">
      <dl className="flex min-h-16 shrink-0 flex-wrap gap-x-8 gap-y-1 px-4 pt-3">
        {readings.map(({ name, colour, at, value }) => (
          <div key={name + colour}>
            <dt className="flex items-center gap-1.5 text-muted text-xs">
              <span className="h-0.5 w-3 rounded-full" style={{ background: colour }} />
              {name}
            </dt>
            <dd className="tabular-nums">
              <span className="font-semibold text-base">{Number.isNaN(value) ? "No numbers" : formatPoint(value)}</span>
              {!Number.isNaN(at) && <span className="text-muted text-xs">{` at ${xName} ${formatPoint(at)}`}</span>}
            </dd>
          </div>
        ))}
      </dl>
      <div
        ref={frame}
        className="relative max-h-[36rem] min-h-0 flex-1"
        onPointerMove={follow}
        onPointerLeave={() => setPointer(undefined)}
      >
        {width > 0 && (
          <svg
            role="img"
            aria-label={`${lines.map(({ name }) => name).join(", ")} by ${xName}`}
            className="absolute size-full fill-muted text-[11px] tabular-nums"
          >
            {y.ticks.map((tick) => (
              <g key={tick} transform={`translate(0 ${Math.round(toY(tick)) + 0.5})`}>
                <line x1={MARGIN.left} x2={right} className="stroke-line" />
                <text x={MARGIN.left - 8} dy="0.35em" textAnchor="end">
                  {formatTick(tick)}
                </text>
              </g>
            ))}
            <line x1={MARGIN.left} x2={right} y1={bottom} y2={bottom} className="stroke-line-strong" />
            {x.ticks.map((tick) => (
              <text key={tick} x={toX(tick)} y={bottom + 18} textAnchor="middle">
                {formatTick(tick)}
              </text>
            ))}
            {pointer !== undefined && pointer >= MARGIN.left && pointer <= right && (
              <line x1={pointer} x2={pointer} y1={MARGIN.top} y2={bottom} className="stroke-line-strong" />
            )}
            {readings.map(({ name, colour, path, at, value }) => (
              <g key={name + colour}>
                <polyline points={path} fill="none" stroke={colour} strokeWidth={1.5} strokeLinejoin="round" />
                {!Number.isNaN(toX(at) + toY(value)) && (
                  <circle
                    cx={toX(at)}
                    cy={toY(value)}
                    r={4}
                    fill={colour}
                    strokeWidth={1.5}
                    className="stroke-canvas"
                  />
                )}
              </g>
            ))}
          </svg>
        )}
      </div>
    </div>
  );
}
