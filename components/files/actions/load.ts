import { withModule } from "@/components/ui/load.ts";

type Actions = typeof import("./actions.ts");

/** Runs one of the actions on files. They and their dialogs are one module, which the first paint does without. */
export function act<Name extends keyof Actions>(name: Name, ...args: Parameters<Actions[Name]>): Promise<unknown> {
  return withModule(import("./actions.ts"), (actions) => Reflect.apply(actions[name], undefined, args));
}
