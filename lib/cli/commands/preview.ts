import { type Command, InvalidArgumentError } from "commander";
import { formatNumber } from "../../core/format.ts";
import { PREVIEW_LIMITS } from "../../preview/limits.ts";
import { type Encoding, encodingOfLabel } from "../../preview/text/encodings.ts";
import { connectVolume } from "../connect.ts";
import { atOption, type EnvOptions, envOption, examples, parseCount } from "../options.ts";
import type { PreviewOptions } from "../preview/load.ts";
import { type ReportOptions, report, reporting } from "../report.ts";
import { note } from "../terminal.ts";

interface Options extends EnvOptions, ReportOptions, PreviewOptions {}

const PARSER_COMMAND = "__parse";

function parseRows(text: string): number {
  if (parseCount(text) <= PREVIEW_LIMITS.rows) return Number(text);
  throw new InvalidArgumentError(`The most is ${formatNumber(PREVIEW_LIMITS.rows)}; tome get fetches the whole file.`);
}

function parseEncoding(label: string): Encoding {
  const encoding = encodingOfLabel(label);
  if (encoding) return encoding;
  throw new InvalidArgumentError("Give a name such as utf-8, utf-16le, windows-1251 or shift_jis.");
}

export function registerPreview(program: Command): void {
  reporting(program.command("preview"))
    .description("show what is in a file, without downloading it")
    .argument("<volume>", "a volume's name or id")
    .argument("<path>", "a table, model, array, archive, notebook, or any other file")
    .option("--rows <n>", "how many rows, lines or values (default: 100), or tensors, members or cells", parseRows)
    .option("--text", "show the file as text, whatever its format")
    .option("--tail", "show the end of the file as text")
    .option("--encoding <name>", "the encoding of text or a table (default: detected)", parseEncoding)
    .addOption(atOption())
    .addOption(envOption())
    .addHelpText(
      "after",
      examples(
        "tome preview models llama/model.safetensors",
        "tome preview models llama/model.gguf --query parameterCount",
        "tome preview data train.parquet --rows 5 --json",
        "tome preview runs train.log --tail --rows 20",
      ),
    )
    .action(async (volume: string, path: string, options: Options) => {
      const { loadPreview } = await import("../preview/load.ts");
      const preview = await loadPreview(await connectVolume(volume, options), path, options, PARSER_COMMAND);
      await report(preview.json, options, preview.print);
      for (const remark of preview.notes) note(`note: ${remark}`);
    });

  program.command(PARSER_COMMAND, { hidden: true }).action(async () => {
    (await import("../preview/parser-process.ts")).serveParent();
  });
}
