import { compile } from "@jmespath-community/jmespath";
import type { Tree } from "./interpreter.ts";

function readsOf(node: Tree): string[][] {
  switch (node.type) {
    case "Field":
      return [[node.name]];
    case "Subexpression":
      return node.left.type === "Field" && node.right.type === "Field"
        ? [[node.left.name, node.right.name]]
        : readsOf(node.left);
    case "Pipe":
    case "IndexExpression":
    case "Projection":
    case "ValueProjection":
    case "FilterProjection":
      return readsOf(node.left);
    case "OrExpression":
    case "AndExpression":
    case "Comparator":
    case "Arithmetic":
      return [node.left, node.right].flatMap(readsOf);
    case "Function":
    case "MultiSelectList":
      return node.children.flatMap(readsOf);
    case "MultiSelectHash":
      return node.children.flatMap((pair) => readsOf(pair.value));
    case "Flatten":
    case "NotExpression":
      return readsOf(node.child);
    default:
      return [];
  }
}

/** Names that a valid expression plainly reads from the top of its document, each with the name below it, if any. */
export function namesRead(expression: string): string[][] {
  return readsOf(compile(expression));
}
