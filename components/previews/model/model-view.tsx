import { useMemo, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { Segmented } from "@/components/ui/segmented.tsx";
import { Tabs } from "@/components/ui/tabs.tsx";
import { formatNumber } from "@/lib/core/format.ts";
import { describeArchitecture } from "@/lib/preview/tensors/architecture.ts";
import { formatRanges, outline } from "@/lib/preview/tensors/structure.ts";
import { usePreviewed } from "../previewed.ts";
import { Pending } from "../views/failure.tsx";
import { Notes, Scroller } from "../views/parts.tsx";
import { MetadataList } from "./metadata-list.tsx";
import { Outline } from "./outline.tsx";
import { Summary } from "./summary.tsx";
import { TensorTable } from "./tensor-table.tsx";
import { type ModelFormat, useModel } from "./use-model.ts";

function counted(label: string, count: number) {
  return (
    <>
      {label} <span className="font-normal text-muted text-xs tabular-nums">{formatNumber(count)}</span>
    </>
  );
}

export default function ModelView({ format }: { format: ModelFormat }) {
  const { entry } = usePreviewed();
  const { own, whole, shards } = useModel(format);
  const [tab, setTab] = useState<"overview" | "tensors" | "metadata">("overview");
  const [scope, setScope] = useState<"model" | "shard">("model");
  const [search, setSearch] = useState("");
  const searchBox = useRef<HTMLInputElement>(null);

  const isWhole = scope === "model" && whole?.model !== undefined;
  const model = isWhole ? whole.model : own.data;
  const sections = useMemo(() => outline(model?.tensors ?? []), [model]);
  if (!model || !own.data || own.error || !whole) return <Pending {...own} />;

  // One shard holds only some of the layers, but the architecture is the whole model's.
  const described = whole.model ?? model;
  const facts = describeArchitecture(
    described,
    described === model ? sections : outline(described.tensors),
    whole.config,
  );
  const missing = isWhole && whole.missing.length > 0;
  const notes = [
    ...(missing ? [`Not counted, because missing or unreadable: shard ${formatRanges(whole.missing)}.`] : []),
    ...model.notes,
  ];
  const tabs = [
    { value: "overview", label: "Overview" },
    { value: "tensors", label: counted("Tensors", model.tensors.length) },
    { value: "metadata", label: counted("Metadata", Object.keys(model.metadata).length) },
  ] as const;
  const scopes = shards && [
    { value: "model" as const, label: `All ${shards.paths.length} shards` },
    { value: "shard" as const, label: `Shard ${shards.number}` },
  ];
  function showTensors(pattern: string) {
    flushSync(() => {
      setSearch(pattern);
      setTab("tensors");
    });
    // The button that had the focus is gone.
    searchBox.current?.focus();
  }

  return (
    <div className="relative flex min-h-0 flex-1 flex-col">
      {scopes && (
        <div className="@lg:absolute top-0 right-0 z-10 flex h-10 shrink-0 items-center @max-lg:border-b px-3">
          <Segmented label="Part of the model" size="sm" options={scopes} value={scope} onChange={setScope} />
        </div>
      )}
      <Tabs
        label="Model"
        tabs={tabs}
        value={tab}
        onChange={setTab}
        className="flex-1"
        listClassName="px-1.5"
        panelClassName="flex flex-col"
      >
        <Notes tone="warning" notes={notes} />
        {tab === "overview" && (
          <Scroller label="Overview">
            <div className="mx-auto flex max-w-5xl flex-col gap-6 p-4 @lg:p-5">
              <Summary model={model} facts={facts} bytes={isWhole ? whole.bytes : entry.size} />
              <Outline sections={sections} total={model.parameterCount} onSelect={showTensors} />
            </div>
          </Scroller>
        )}
        {tab === "tensors" && (
          <TensorTable tensors={model.tensors} searchBox={searchBox} search={search} onSearch={setSearch} />
        )}
        {tab === "metadata" && <MetadataList model={model} />}
      </Tabs>
    </div>
  );
}
