import { type compile, type JSONObject, type JSONValue, TreeInterpreter } from "@jmespath-community/jmespath";

export type Tree = ReturnType<typeof compile>;

// The library exports one interpreter, and not its class.
const LibraryInterpreter = TreeInterpreter.constructor as new () => typeof TreeInterpreter;
type Visit = typeof TreeInterpreter.visit;

const ORDERINGS: Record<string, (left: string | number, right: string | number) => boolean> = {
  LT: (left, right) => left < right,
  LTE: (left, right) => left <= right,
  GT: (left, right) => left > right,
  GTE: (left, right) => left >= right,
};

class Interpreter extends LibraryInterpreter {
  override withScope(scope: JSONObject): this {
    return Object.setPrototypeOf(super.withScope(scope), Interpreter.prototype);
  }

  override visit(...[node, value]: Parameters<Visit>): ReturnType<Visit> {
    // `body.constructor` is a missing field, and not a JavaScript function.
    if (node.type === "Field" && node.name in Object.prototype && !Object.hasOwn(Object(value), node.name)) return null;
    const ordering = node.type === "Comparator" && ORDERINGS[node.name];
    if (!ordering) return super.visit(node, value);
    // Strings have an order too, as in the AWS CLI, so that ISO dates can be compared.
    const [left, right] = [this.visit(node.left, value), this.visit(node.right, value)];
    if (typeof left === "number" && typeof right === "number") return ordering(left, right);
    return typeof left === "string" && typeof right === "string" ? ordering(left, right) : null;
  }
}

const interpreter = new Interpreter();

export function evaluate(tree: Tree, data: unknown): unknown {
  return interpreter.search(tree, data as JSONValue);
}

/** How many arguments a function takes; undefined if there is no such function. */
export function arityOf(name: string): { least: number; most: number } | undefined {
  const functions = interpreter.runtime._functionTable;
  const signature = Object.hasOwn(functions, name) ? functions[name]?._signature : undefined;
  if (!signature) return undefined;
  return {
    least: signature.filter((argument) => !argument.optional).length,
    most: signature.at(-1)?.variadic ? Number.POSITIVE_INFINITY : signature.length,
  };
}
