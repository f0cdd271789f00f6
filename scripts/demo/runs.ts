import type { VolumeClient } from "../../lib/client/volume-client.ts";
import { SECOND, sleep } from "../../lib/core/time.ts";
import { safetensorsFile } from "../../lib/preview/testing/tensor-files.ts";
import { analysisNotebook, metricsCsv, trainingLog } from "../../lib/preview/testing/training-run.ts";
import { TRANSFORMER_8B, transformerTensors } from "../../lib/preview/testing/transformer.ts";
import { zipFile } from "../../lib/preview/testing/zip-file.ts";
import { json, put, type Studio } from "./studio.ts";

const STEPS = 2000;
const STEPS_PER_CHECKPOINT = 500;
const SMALL_MODEL = { ...TRANSFORMER_8B, layers: 16, hidden: 2048, feedForward: 8192 };

const README = `# Training runs

- **baseline** has finished. Open [metrics.csv](baseline/metrics.csv) for its loss curve, or [the notebook](baseline/analysis.ipynb).
- **long-context** is running. Open [train.log](long-context/train.log) and follow it.

An early checkpoint was deleted: History has it, and can bring it back.
`;

const TRAIN_SCRIPT = `"""Trains the model that config.yaml describes, and saves a checkpoint now and then."""

import yaml
from safetensors.torch import save_model


def train(model, optimizer, batches, config_path="config.yaml"):
    with open(config_path) as file:
        config = yaml.safe_load(file)

    for step, batch in zip(range(1, config["steps"] + 1), batches):
        loss = model(**batch).loss
        loss.backward()
        optimizer.step()
        optimizer.zero_grad()
        if step % config["save_every"] == 0:
            save_model(model, f"checkpoints/step-{step}/model.safetensors")
`;

const config = (context: number, learningRate: string) => `steps: ${STEPS}
save_every: ${STEPS_PER_CHECKPOINT}
context_length: ${context}
optimizer:
  name: adamw
  learning_rate: ${learningRate}
  warmup_steps: 100
data:
  volume: arithmetic
  files: train/*.parquet
`;

export async function addRuns(studio: Studio): Promise<VolumeClient> {
  studio.backdate(76);
  const volume = await studio.volume({ name: "runs", retentionDays: 30, labels: { kind: "checkpoints" } });
  await put(volume, { "train.py": TRAIN_SCRIPT, "baseline/config.yaml": config(2048, "1.0e-3") });
  studio.backdate(75);
  await put(volume, { "baseline/config.yaml": config(2048, "3.0e-4") });

  const metrics = metricsCsv(STEPS).split("\n");
  for (let step = STEPS_PER_CHECKPOINT; step <= STEPS; step += STEPS_PER_CHECKPOINT) {
    const folder = `baseline/checkpoints/step-${step}`;
    studio.backdate(74 - step / 50);
    await put(
      volume,
      {
        [`${folder}/model.safetensors`]: safetensorsFile(transformerTensors(SMALL_MODEL), { step: String(step) }),
        [`${folder}/source.zip`]: await zipFile({ "train.py": TRAIN_SCRIPT, "config.yaml": config(2048, "3.0e-4") }),
        [`${folder}/state.json`]: json({ step, epoch: step / STEPS }),
        "baseline/metrics.csv": `${metrics.slice(0, step + 1).join("\n")}\n`,
        "baseline/train.log": trainingLog(step),
      },
      { op: "symlink", path: "baseline/checkpoints/latest", target: `step-${step}`, force: true },
    );
  }

  studio.backdate(22);
  await put(volume, { "baseline/analysis.ipynb": analysisNotebook() });
  studio.backdate(5);
  await volume.commit({ operations: [{ op: "remove", path: "baseline/checkpoints/step-500", recursive: true }] });
  studio.backdate(1);
  await put(volume, { "README.md": README, "long-context/config.yaml": config(16_384, "1.0e-4") });
  return volume;
}

/** Makes a log grow for a few minutes, to show live updates, and resolves on `signal`. */
export async function keepTraining(volume: VolumeClient, signal: AbortSignal): Promise<void> {
  for (let step = 200; !signal.aborted; step += 5) {
    if (step <= 400) await put(volume, { "long-context/train.log": trainingLog(step) });
    await sleep(15 * SECOND, signal).catch(() => {});
  }
}
