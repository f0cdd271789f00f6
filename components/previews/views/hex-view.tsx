import { ChevronLeft, ChevronRight } from "lucide-react";
import { useState } from "react";
import { IconButton } from "@/components/ui/button.tsx";
import { Input } from "@/components/ui/input.tsx";
import { Spinner } from "@/components/ui/skeleton.tsx";
import { ErrorState } from "@/components/ui/states.tsx";
import { formatTime } from "@/components/ui/time.tsx";
import { formatCount, formatNumber } from "@/lib/core/format.ts";
import { SECOND } from "@/lib/core/time.ts";
import { HEX_ROW_BYTES, hexRows } from "@/lib/preview/hex.ts";
import { useParsed } from "../parser/use-parsed.ts";
import { usePreviewed } from "../previewed.ts";
import { Facts, Footer, Scroller } from "./parts.tsx";

const PAGE_BYTES = 2048;

export default function HexView() {
  const { entry } = usePreviewed();
  const [wanted, setWanted] = useState(0);
  const last = Math.max(0, entry.size - 1);
  const start = Math.floor(Math.min(wanted, last) / HEX_ROW_BYTES) * HEX_ROW_BYTES;
  const { data, error, retry } = useParsed(["bytes", start], async (parser, file) => ({
    start,
    bytes: await parser.call("bytes", file, start, start + PAGE_BYTES),
  }));
  if (error) return <ErrorState error={error} onRetry={retry} />;
  if (!data) return <Spinner className="flex-1" />;

  const rowBytes = innerWidth < 640 ? HEX_ROW_BYTES / 2 : HEX_ROW_BYTES;
  const details = [
    { label: "Size", value: formatCount(entry.size, "byte") },
    { label: "Modified", value: formatTime(entry.mtime * SECOND) },
    { label: "Mode", value: entry.mode.toString(8).padStart(4, "0") },
  ];
  const jump = (text: string) => Number.isSafeInteger(Number(text)) && setWanted(Math.max(0, Number(text)));
  return (
    <>
      <Facts facts={details} className="shrink-0 border-b px-4 py-3" />
      <Scroller key={data.start} label="Bytes" className="whitespace-pre px-4 py-2 font-mono text-xs leading-5">
        {hexRows(data.bytes, data.start, rowBytes).map(({ offset, hex, text }) => (
          <div key={offset}>
            <span className="text-muted">{offset}</span>
            {`   ${hex}   `}
            <span className="text-muted">{text}</span>
          </div>
        ))}
      </Scroller>
      {entry.size > PAGE_BYTES && (
        <Footer>
          <span className="mr-auto">
            Bytes {formatNumber(data.start)}–{formatNumber(data.start + data.bytes.length - 1)}
          </span>
          <Input
            aria-label="Go to offset"
            placeholder="Offset, as 0x400"
            className="h-7! w-32"
            onKeyDown={(event) => event.key === "Enter" && jump(event.currentTarget.value)}
          />
          <span className="flex">
            <IconButton
              icon={ChevronLeft}
              label="Earlier bytes"
              size="sm"
              disabled={start === 0}
              onClick={() => setWanted(Math.max(0, start - PAGE_BYTES))}
            />
            <IconButton
              icon={ChevronRight}
              label="Later bytes"
              size="sm"
              disabled={start + PAGE_BYTES > last}
              onClick={() => setWanted(start + PAGE_BYTES)}
            />
          </span>
        </Footer>
      )}
    </>
  );
}
