import { Layers } from "lucide-react";
import { Badge } from "@/components/ui/badge.tsx";
import { formatCount } from "@/lib/core/format.ts";
import { formatParameters, formatRanges, type Section, type TensorGroup } from "@/lib/preview/tensors/structure.ts";
import { clip, formatShape } from "@/lib/preview/values.ts";
import { formatShare } from "./summary.tsx";

/** A model with no repeating names has no outline worth more rows than this; the tensor table has them all. */
const MOST_SECTIONS = 24;
const MOST_GROUPS = 60;

interface OutlineProps {
  sections: Section[];
  total: number;
  /** Gets a search that finds a row's tensors. */
  onSelect: (pattern: string) => void;
}

function GroupRow({
  group,
  section,
  total,
  onSelect,
}: Omit<OutlineProps, "sections"> & { group: TensorGroup; section: Section }) {
  const { name, shape, dtypes, count, parameters } = group;
  const isInEveryLayer = count === Math.max(1, section.layers.length);
  return (
    <li>
      <button
        type="button"
        onClick={() => onSelect(section.prefix ? `${section.prefix}*${name}` : name)}
        className="grid min-h-7 w-full grid-cols-[minmax(0,1fr)_auto] items-center gap-x-4 px-3 py-1 text-left text-xs tabular-nums -outline-offset-2 hover:bg-hover @2xl:grid-cols-[minmax(0,1fr)_9.5rem_5.5rem_8.5rem]"
      >
        <span className="truncate font-mono">
          {name} {!isInEveryLayer && <span className="text-muted">×{count}</span>}
        </span>
        <span className="truncate font-mono text-muted @max-2xl:order-1 @2xl:text-right">{formatShape(shape)}</span>
        <span className="truncate text-muted @max-2xl:order-2 @max-2xl:text-right">{dtypes.join(", ")}</span>
        <span className="flex items-center justify-end gap-2">
          {formatParameters(parameters)}
          <span aria-hidden className="h-1.5 w-16 overflow-hidden rounded-full bg-line">
            <span
              className="block h-full rounded-full bg-accent-solid"
              style={{ width: `${(100 * parameters) / (total || 1)}%` }}
            />
          </span>
        </span>
      </button>
    </li>
  );
}

/** The model from input to output, with each stack of layers shown once. */
export function Outline({ sections, ...shared }: OutlineProps) {
  if (sections.length === 0) return null;
  return (
    <div className="flex flex-col gap-2">
      <div className="flex items-baseline justify-between">
        <h3 className="font-semibold">Structure</h3>
        {sections.some(({ prefix }) => prefix) && (
          <span className="text-muted text-xs">Parameters over all layers</span>
        )}
      </div>
      {sections.slice(0, MOST_SECTIONS).map((section) => {
        const { prefix, layers, groups, parameters } = section;
        return (
          <div key={prefix + groups[0]?.name} className="overflow-hidden rounded-lg border">
            {prefix && (
              <div className="flex min-h-9 flex-wrap items-center gap-x-2 border-b bg-subtle px-3 py-1.5 text-xs">
                <Layers className="size-3.5 text-muted" />
                <h4 className="wrap-anywhere font-medium font-mono">
                  {prefix}
                  <span className="text-accent">{clip(formatRanges(layers), 40)}</span>
                </h4>
                <Badge tone="accent">{formatCount(layers.length, "layer")}</Badge>
                <span className="ml-auto text-muted tabular-nums">
                  {formatParameters(parameters)} · {formatShare(parameters, shared.total)}
                </span>
              </div>
            )}
            <ul className="divide-y divide-line/60">
              {groups.slice(0, MOST_GROUPS).map((group) => (
                <GroupRow key={`${group.shape} ${group.name}`} group={group} section={section} {...shared} />
              ))}
              {groups.length > MOST_GROUPS && (
                <li className="px-3 py-1.5 text-muted text-xs">More are under Tensors.</li>
              )}
            </ul>
          </div>
        );
      })}
      {sections.length > MOST_SECTIONS && <p className="text-muted text-xs">More layers are under Tensors.</p>}
    </div>
  );
}
