import { keepPreviousData, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { api } from "@/components/api/client.ts";
import { keys } from "@/components/api/keys.ts";
import { useVolume } from "@/components/api/volumes.ts";
import { Button } from "@/components/ui/button.tsx";
import { visibleName } from "@/components/ui/name-parts.ts";
import { Spinner } from "@/components/ui/skeleton.tsx";
import { formatTime } from "@/components/ui/time.tsx";
import { messageOf } from "@/lib/core/errors.ts";
import { formatBytes } from "@/lib/core/format.ts";
import { LIMITS, MiB } from "@/lib/core/limits.ts";
import { SECOND } from "@/lib/core/time.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { Change } from "@/lib/core/wire/history.ts";
import { formatOfName } from "@/lib/preview/formats.ts";
import { compareTexts } from "./compare-texts.ts";
import { DiffLines } from "./diff-lines.tsx";

const LARGEST_TEXT = 2 * MiB;

interface Props {
  change: Change;
  from: number;
  to: number;
}

function Remark({ children }: { children: ReactNode }) {
  return <p className="wrap-anywhere px-4 py-3 text-muted">{children}</p>;
}

function describe({ type, target, size }: Entry): string {
  if (type === "symlink") return `a symlink to ${visibleName(target ?? "")}`;
  return type === "file" ? `a file of ${formatBytes(size)}` : `a ${type}`;
}

function describeAttributes(before: Entry, after: Entry): string {
  const mode =
    before.mode !== after.mode && `The mode went from ${before.mode.toString(8)} to ${after.mode.toString(8)}.`;
  const time = before.mtime !== after.mtime && `The modification time became ${formatTime(after.mtime * SECOND)}.`;
  return ["The bytes are the same.", mode, time].filter(Boolean).join(" ");
}

/** How one path differs between two commits, in the way that suits what it holds. */
export default function FileComparison(props: Props) {
  const { path, before, after } = props.change;
  const sides = [before, after].filter((entry) => entry !== null);
  const largest = Math.max(...sides.map(({ size }) => size));
  if (sides.some(({ type }) => type !== "file")) {
    const now = after && `${before ? "Became" : "Added as"} ${describe(after)}.`;
    return <Remark>{[before && `Was ${describe(before)}.`, now].join(" ")}</Remark>;
  }
  if (before && before.etag === after?.etag) return <Remark>{describeAttributes(before, after)}</Remark>;
  if (largest === 0) return <Remark>An empty file.</Remark>;
  if (formatOfName(path) === "image" && largest <= LIMITS.browserDownloadBytes) return <Images {...props} />;
  if (largest > LARGEST_TEXT)
    return <Remark>Files above {formatBytes(LARGEST_TEXT)} are not compared line by line.</Remark>;
  return <Texts {...props} />;
}

function Images({ change: { path, before, after }, from, to }: Props) {
  const client = api.volume(useVolume().id);
  const sides = [before && (["Before", from] as const), after && (["After", to] as const)].filter(
    (side) => side !== null,
  );
  return (
    <div className="flex justify-center gap-4 p-4">
      {sides.map(([label, at]) => (
        <figure key={label} className="flex min-w-0 flex-col items-center justify-end gap-2">
          {/* biome-ignore lint/performance/noImgElement: the server never processes users' images */}
          <img
            src={client.fileUrl(path, { at })}
            alt={`${path} at commit ${at}`}
            className="max-h-72 rounded-md border"
          />
          {sides.length > 1 && <figcaption className="text-muted text-xs">{label}</figcaption>}
        </figure>
      ))}
    </div>
  );
}

function Texts({ change: { path, before, after }, from, to }: Props) {
  const { id } = useVolume();
  const { data, error, refetch } = useQuery({
    queryKey: keys.fixed(id, "comparison", path, before?.etag, after?.etag),
    queryFn: async ({ signal }) => {
      const read = (entry: Entry | null, at: number) =>
        entry ? api.volume(id).readFile(path, { at, signal }) : new Uint8Array();
      return compareTexts(...(await Promise.all([read(before, from), read(after, to)])));
    },
    placeholderData: keepPreviousData,
    structuralSharing: false,
  });
  if (error) {
    return (
      <div role="alert" className="flex items-center justify-between pr-3">
        <Remark>{messageOf(error)}</Remark>
        <Button size="sm" onClick={() => refetch()}>
          Try again
        </Button>
      </div>
    );
  }
  if (!data) return <Spinner className="h-11" />;
  return (
    <>
      {data.remarks.length > 0 && <Remark>{data.remarks.join(" ")}</Remark>}
      {data.lines.length > 0 && <DiffLines path={path} lines={data.lines} />}
    </>
  );
}
