import { compile, type JSONValue, TreeInterpreter } from "@jmespath-community/jmespath";
import { InvalidArgumentError, messageOf } from "../core/errors.ts";
import { quoted } from "../core/format.ts";

/** Compiles a JMESPath expression once. A wrong one is `InvalidArgument`. */
export function compileExpression(text: string): (data: unknown) => unknown {
  const explained = <Result>(step: () => Result): Result => {
    try {
      return step();
    } catch (error) {
      throw new InvalidArgumentError(`The expression ${quoted(text)} is wrong: ${messageOf(error)}`);
    }
  };
  const tree = explained(() => compile(text));
  return (data) => explained(() => TreeInterpreter.search(tree, data as JSONValue));
}
