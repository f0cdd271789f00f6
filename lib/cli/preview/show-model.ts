import { formatBytes, formatCount, formatNumber } from "../../core/format.ts";
import { describeArchitecture } from "../../preview/tensors/architecture.ts";
import type { Model, Tensor } from "../../preview/tensors/model.ts";
import { shardsOf } from "../../preview/tensors/shards.ts";
import { dtypeShares, formatParameters, outline } from "../../preview/tensors/structure.ts";
import { formatShape, type Value } from "../../preview/values.ts";
import { printFacts, tablePrinter } from "../table.ts";
import { print } from "../terminal.ts";
import { cellText, type Shown, shortListNotes } from "./shown.ts";

const SHORT_LIST = 8;

function metadataText(value: Value): string {
  return Array.isArray(value) && value.length > SHORT_LIST ? formatCount(value.length, "item") : cellText(value, true);
}

async function printModel(model: Model, tensors: Tensor[]): Promise<void> {
  const facts = describeArchitecture(model, outline(model.tensors));
  const dtypes = dtypeShares(model.tensors).map(({ dtype, parameters }) => `${dtype} ${formatParameters(parameters)}`);
  await printFacts({
    Format: model.format,
    Parameters: `${formatParameters(model.parameterCount)} (${formatNumber(model.parameterCount)})`,
    Tensors: formatNumber(model.tensors.length),
    ...(dtypes.length > 0 && { Dtypes: dtypes.join(", ") }),
    ...Object.fromEntries(facts.map(({ label, value }) => [label, value])),
  });

  const metadata = Object.entries(model.metadata);
  if (metadata.length > 0) await print("\n");
  await tablePrinter<[string, Value]>([
    { title: "Key", cell: ([key]) => cellText(key) },
    { title: "Value", cell: ([, value]) => metadataText(value) },
  ])(metadata);

  if (tensors.length > 0) await print("\n");
  await tablePrinter<Tensor>([
    { title: "Dtype", cell: ({ dtype }) => cellText(dtype) },
    { title: "Shape", cell: ({ shape }) => formatShape(shape), alignRight: true },
    { title: "Size", cell: ({ bytes }) => formatBytes(bytes), alignRight: true },
    { title: "Tensor", cell: ({ name }) => name },
  ])(tensors);
}

export function showModel(model: Model, path: string, rows = model.tensors.length): Shown {
  const { parameterCount, metadata } = model;
  const tensors = model.tensors.slice(0, rows);
  const shards = shardsOf(path);
  return {
    json: {
      kind: "tensors",
      truncated: tensors.length < model.tensors.length,
      tensors: tensors.map(({ name, dtype, shape }) => ({ name, dtype, shape })),
      parameterCount,
      metadata,
    },
    print: () => printModel(model, tensors),
    notes: [
      ...model.notes,
      ...(shards ? [`This is shard ${shards.number} of ${shards.paths.length}; the counts are for it alone.`] : []),
      ...shortListNotes(tensors.length, model.tensors.length, "tensor"),
    ],
  };
}
