import { useMutation } from "@tanstack/react-query";
import { useEffect, useMemo, useState } from "react";
import { api } from "@/components/api/client.ts";
import { refreshVolume } from "@/components/api/query-client.ts";
import { whileSignedIn } from "@/components/api/sign-in-again.ts";
import { toastUndo } from "@/components/api/undo.ts";
import { Button } from "@/components/ui/button.tsx";
import { confirm } from "@/components/ui/confirm.tsx";
import { CopyButton } from "@/components/ui/copy-button.tsx";
import { explain } from "@/components/ui/explain.ts";
import { useShortcuts } from "@/components/ui/keyboard.ts";
import { toast } from "@/components/ui/toast.ts";
import { hasCode, TomeError } from "@/lib/core/errors.ts";
import { quoted } from "@/lib/core/format.ts";
import { baseName } from "@/lib/core/paths.ts";
import { ENCODINGS, type Encoding } from "@/lib/preview/text/encodings.ts";
import { usePreviewed } from "../previewed.ts";
import { Banner, Footer, Toolbar } from "../views/parts.tsx";
import { Code } from "./code.tsx";
import { type Draft, drafts } from "./drafts.ts";
import { describeLineEnds, restoreLineEnds, withLineFeeds } from "./line-ends.ts";
import { useTextTools } from "./text-tools.tsx";

const CHANGED = "Someone else changed this file after you began editing. Copy your text, then cancel to see theirs.";

export function TextEditor({ draft: { original, text: startText }, onDone }: { draft: Draft; onDone: () => void }) {
  const { volume, entry, parser } = usePreviewed();
  const { path } = entry;
  const tools = useTextTools();
  const [text, setText] = useState(() => withLineFeeds(startText));
  const unedited = useMemo(() => withLineFeeds(original.text), [original]);
  const name = quoted(baseName(path));

  function change(next: string) {
    setText(next);
    drafts.set(volume.id, path, next === unedited ? undefined : { original, text: next });
  }

  const save = useMutation({
    async mutationFn(encoding: Encoding) {
      const bytes = await parser.call("encode", restoreLineEnds(original.text, text), encoding, original.byteOrderMark);
      const saved = await whileSignedIn(() => api.volume(volume.id).writeFile(path, bytes, { ifMatch: original.etag }));
      drafts.set(volume.id, path, undefined);
      await refreshVolume(volume.id);
      return saved;
    },
    onSuccess({ commit, unchanged }) {
      if (unchanged) toast(`Saved ${name}`);
      else toastUndo({ volume, commit, message: `Saved ${name}` });
      onDone();
    },
  });

  async function cancel() {
    const question = { title: "Discard your changes?", description: `Your edits to ${name} are not saved.` };
    if (text !== unedited && !(await confirm({ ...question, action: "Discard", danger: true }))) return;
    drafts.set(volume.id, path, undefined);
    onDone();
  }

  useShortcuts({ "Mod+s": () => void (save.isPending || save.mutate(original.encoding)) }, { inFields: true });
  useEffect(
    () => () => {
      if (drafts.has(volume.id, path))
        toast(`Your edits to ${name} are not saved`, { description: "Open it again to go on." });
    },
    [volume.id, path, name],
  );

  const isRefused = hasCode(save.error, "PreconditionFailed");
  const isOutdated = entry.etag !== original.etag && !save.isPending && !save.isSuccess;
  return (
    <>
      <Toolbar>
        {tools.buttons}
        <CopyButton text={text} label="Copy the text" />
        <Button size="sm" onClick={cancel}>
          Cancel
        </Button>
        <Button size="sm" variant="primary" busy={save.isPending} onClick={() => save.mutate(original.encoding)}>
          Save
        </Button>
      </Toolbar>
      {isOutdated && !save.error && <Banner tone="warning">{CHANGED}</Banner>}
      {save.error && (
        <Banner tone="danger">
          Not saved. {isRefused ? CHANGED : explain(save.error)}{" "}
          {save.error instanceof TomeError && save.error.reason === "unencodable" && (
            <button type="button" className="font-medium underline" onClick={() => save.mutate("utf-8")}>
              Save as UTF-8
            </button>
          )}
        </Banner>
      )}
      {/* What is typed while a save is under way would be in neither the file nor the draft. */}
      <div inert={save.isPending} className="flex min-h-0 flex-1 flex-col">
        <Code {...tools.code} path={path} text={text} numbered onChange={change} />
      </div>
      <Footer>
        <span className="mr-auto">{text === unedited ? "No changes" : "Unsaved changes"}</span>
        {[describeLineEnds(original.text), ENCODINGS[original.encoding]].filter(Boolean).join(" · ")}
      </Footer>
    </>
  );
}
