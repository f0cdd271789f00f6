import { useQuery } from "@tanstack/react-query";
import { api } from "@/components/api/client.ts";
import { keys } from "@/components/api/keys.ts";
import { sumOf } from "@/lib/core/collections.ts";
import { KiB } from "@/lib/core/limits.ts";
import { baseName, joinPath, parentPath } from "@/lib/core/paths.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import { parseJson } from "@/lib/preview/json.ts";
import type { Model } from "@/lib/preview/tensors/model.ts";
import { joinShards, shardsOf } from "@/lib/preview/tensors/shards.ts";
import { fileOf, useParsed } from "../parser/use-parsed.ts";
import { usePreviewed } from "../previewed.ts";

export type ModelFormat = "safetensors" | "gguf";

/** A vocabulary has 100,000 items or more; this many show what kind they are. */
const LIST_ITEMS = 200;
/** The weights that a `config.json` describes. Others beside it, such as an optimiser's state, are not the model. */
const CONFIGURED = /^(model|pytorch_model|diffusion_pytorch_model|consolidated)\b/i;

/** The entries beside the file that belong to its model: the `config.json`, and each shard or null. */
function useCompanions(format: ModelFormat) {
  const { volume, entry, at } = usePreviewed();
  const { data, isPending } = useQuery({
    queryKey: keys.volume(volume.id, "model-files", entry.path, at),
    async queryFn({ signal }) {
      const paths = [joinPath(parentPath(entry.path), "config.json"), ...(shardsOf(entry.path)?.paths ?? [])];
      const { items } = await api.volume(volume.id).lookup({ paths, at }, { signal });
      const [config, ...shards] = items.map((item) => (item?.type === "file" ? item : null));
      return { config: format === "safetensors" && CONFIGURED.test(baseName(entry.path)) ? config : null, shards };
    },
  });
  return { config: data?.config, shards: data?.shards ?? [], isPending };
}

/** The previewed file's own header, and with it the whole model when the file is one of several shards. */
export function useModel(format: ModelFormat) {
  const { entry, at } = usePreviewed();
  const { config, shards, isPending } = useCompanions(format);
  const own = useParsed(["model"], (parser, file) => parser.call("model", file, format, LIST_ITEMS));

  const versions = [isPending, ...[config, ...shards].map((one) => one?.etag)];
  const whole = useParsed(["whole-model", ...versions], async (parser) => {
    if (isPending) return null;
    const readConfig = async (file: Entry) =>
      parseJson((await parser.call("text", fileOf(file, at), { bytes: 256 * KiB })).text);
    const readShard = async (file: Entry) => ({
      file,
      model: await parser.call("model", fileOf(file, at), format, LIST_ITEMS),
    });
    // A neighbour that cannot be read must not hide this file; the shards that are left out are named.
    const [settings, ...read] = await Promise.all([
      config && readConfig(config).catch(() => undefined),
      ...shards.map((shard) => shard && readShard(shard).catch(() => null)),
    ]);
    const found = read.filter((shard) => shard !== null);
    const model: Model | undefined = found.length > 0 ? joinShards(found.map((shard) => shard.model)) : undefined;
    const missing = read.flatMap((shard, index) => (shard ? [] : [index + 1]));
    return { config: settings, model, missing, bytes: sumOf(found, ({ file }) => file.size) };
  });
  return { own, whole: whole.data, shards: shardsOf(entry.path) };
}
