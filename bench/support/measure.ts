import { spawnSync } from "node:child_process";
import { runProgram } from "../../e2e/support/cli.ts";

export function quantile(values: number[], share: number): number {
  return (
    values.toSorted((left, right) => left - right)[Math.min(values.length - 1, Math.floor(values.length * share))] ??
    Number.NaN
  );
}

export const median = (values: number[]) => quantile(values, 0.5);

export async function seconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** For work of a millisecond or so, one run's figure is itself the median of many. */
export async function typicalSeconds(work: () => Promise<unknown>, times = 31): Promise<number> {
  const samples: number[] = [];
  for (let count = 0; count < times; count++) samples.push(await seconds(work));
  return median(samples);
}

/** Each contender's median. They take turns, so that a slow spell of the machine falls on all of them. */
export async function alternate<Name extends string>(
  runs: number,
  contenders: Record<Name, (run: number) => Promise<number>>,
): Promise<Record<Name, number>> {
  const names = Object.keys(contenders) as Name[];
  const samples = new Map(names.map((name) => [name, [] as number[]]));
  for (let run = 0; run < runs; run++) for (const name of names) samples.get(name)?.push(await contenders[name](run));
  return Object.fromEntries([...samples].map(([name, values]) => [name, median(values)])) as Record<Name, number>;
}

/** Runs a program and gives its output; a failure ends the benchmark. */
export async function run(
  command: string,
  args: string[],
  options?: Parameters<typeof runProgram>[2],
): Promise<string> {
  const { code, stdout, stderr } = await runProgram(command, args, options);
  if (code !== 0) throw new Error(`${command} ${args.join(" ")} failed (${code}):\n${stderr}${stdout}`);
  return stdout;
}

/** Leaves no dirty pages of one contender for the next to wait on. */
export function settle(): void {
  spawnSync("sync");
}
