import { compile } from "@jmespath-community/jmespath";
import { InvalidArgumentError, LimitExceededError, messageOf, TomeError } from "../core/errors.ts";
import { formatNumber, quoted } from "../core/format.ts";
import { LIMITS } from "../core/limits.ts";
import { findFault } from "./faults.ts";
import { evaluate } from "./interpreter.ts";

/** An expression as its author wrote it, with no escapes added. */
export function shown(expression: string): string {
  return `\`${quoted(expression).slice(1, -1).replaceAll('\\"', '"')}\``;
}

/** Compiles a JMESPath expression once. A wrong one is `InvalidArgument`, with its `position` from 1. */
export function compileExpression(text: string, field?: string): (data: unknown) => unknown {
  const limit = LIMITS.expressionLength;
  const of = field ? ` for ${quoted(field)}` : "";
  const facts = { ...(field && { field }), expression: text };
  if (text.length > limit) {
    throw new LimitExceededError(`The expression${of} may have at most ${formatNumber(limit)} characters.`, { limit });
  }
  const subject = `The expression ${shown(text)}${of}`;
  const fault = findFault(text);
  if (fault) {
    const position = fault.offset + 1;
    throw new InvalidArgumentError(`${subject} is wrong at position ${position}: ${fault.reason}.`, {
      ...facts,
      position,
      hint: fault.hint,
    });
  }
  const tree = compile(text);
  return (data) => {
    try {
      return evaluate(tree, data);
    } catch (error) {
      const reason = messageOf(error).replace(/\.$/, "");
      const isTypeError = !(error instanceof TomeError) && /type/i.test(reason);
      const hint = isTypeError ? "A value that it reads is missing, or of another type." : undefined;
      throw new InvalidArgumentError(`${subject} failed. ${reason}.`, { ...facts, hint });
    }
  };
}
