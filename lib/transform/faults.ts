import { compile, tokenize } from "@jmespath-community/jmespath";
import { messageOf } from "../core/errors.ts";
import { formatCount, quoted } from "../core/format.ts";
import { arityOf } from "./interpreter.ts";

export interface Fault {
  /** Where it starts in the expression, from 0. */
  offset: number;
  reason: string;
  hint?: string;
}

interface Token {
  type: string;
  start: number;
  text: string;
}

const OPENING = ["Lparen", "Lbracket", "Filter", "Lbrace"];
const CLOSING = ["Rparen", "Rbracket", "Rbrace"];
const LITERAL_HINT = "Write text as 'text', and any other constant as JSON in backticks: `10`, `true`.";

function failureOf(step: () => unknown): string | undefined {
  try {
    step();
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

function tokensOf(text: string): Token[] {
  return tokenize(text).map(({ type, start }, index, all) => ({
    type,
    start,
    text: text.slice(start, all[index + 1]?.start).trimEnd(),
  }));
}

function lexicalFault(text: string): Fault | undefined {
  let offset = text.length;
  while (failureOf(() => tokenize(text.slice(0, offset)))) offset--;
  if (offset === text.length) return undefined;
  if (text[offset] === "`") return { offset, reason: "what is in the backticks is not JSON", hint: LITERAL_HINT };
  if (text[offset] === '"') return { offset, reason: "this quoted name is not closed, or has a wrong escape" };
  return { offset, reason: `${quoted(text.charAt(offset))} is not expected here` };
}

function callFault([name, ...rest]: [Token, ...Token[]]): Fault | undefined {
  const arity = arityOf(name.text);
  if (!arity) return { offset: name.start, reason: `there is no function ${name.text}()` };
  let depth = 0;
  let count = rest[1]?.type === "Rparen" ? 0 : 1;
  for (const { type } of rest) {
    // The bindings of a `let` have commas of their own.
    if (type === "Assign") return undefined;
    if (OPENING.includes(type)) depth++;
    if (type === "Comma" && depth === 1) count++;
    if (CLOSING.includes(type) && --depth === 0) break;
  }
  if (depth > 0 || (count >= arity.least && count <= arity.most)) return undefined;
  const bound = arity.least === arity.most ? "" : count < arity.least ? "at least " : "at most ";
  const wanted = formatCount(count < arity.least ? arity.least : arity.most, "argument");
  return { offset: name.start, reason: `${name.text}() takes ${bound}${wanted}, and has ${count}` };
}

/** Mistakes that the library's parser lets through, to fail or give nonsense only once there is data. */
function tokenFault(text: string, tokens: Token[], index: number): Fault | undefined {
  const token = tokens[index] as Token;
  const { type, start: offset } = token;
  if (type === "UnquotedIdentifier") {
    const name = /^\w+(-\w+)+/.exec(text.slice(offset))?.[0];
    if (name) {
      const hint = `Put a name with a hyphen in double quotes: "${name}". To subtract, put spaces around the "-".`;
      return { offset: offset + token.text.length, reason: `the hyphen in ${name} would subtract`, hint };
    }
    const isKeyword = token.text === "in" && tokens.some((other) => other.type === "Assign");
    if (tokens[index + 1]?.type === "Lparen" && !isKeyword) return callFault([token, ...tokens.slice(index + 1)]);
  }
  if (type === "Literal" && !/^(['`])(\\.|[^\\])*\1$/s.test(token.text)) {
    return { offset, reason: "this quote is not closed" };
  }
  if (type === "Assign" && tokens[index - 1]?.type !== "Variable") {
    return { offset, reason: '"=" is not expected here', hint: 'Compare with "==".' };
  }
  return undefined;
}

/** The parser reports no position, so this finds the first token with which it fails for more than an early end. */
function syntaxFault(text: string, tokens: Token[]): Fault | undefined {
  if (!failureOf(() => compile(text))) return undefined;
  const token = tokens.find(({ start, text: { length } }) => {
    const failure = failureOf(() => compile(text.slice(0, start + length)));
    return failure !== undefined && !/\bEOF\b|undefined/.test(failure);
  });
  if (!token) return { offset: text.length, reason: "it ends too early" };
  const reason = `${quoted(token.text)} is not expected here`;
  return { offset: token.start, reason, ...(token.type === "Number" && { hint: LITERAL_HINT }) };
}

/** The first thing that is wrong with an expression, whatever data it is given. */
export function findFault(text: string): Fault | undefined {
  const lexical = lexicalFault(text);
  if (lexical) return lexical;
  const tokens = tokensOf(text);
  for (const index of tokens.keys()) {
    const fault = tokenFault(text, tokens, index);
    if (fault) return fault;
  }
  return syntaxFault(text, tokens);
}
