import { errorFromProblem, InternalError, messageOf, type Problem, TomeError } from "../../core/errors.ts";
import type { FileRef } from "../readers.ts";

export interface Answer {
  type: "answer";
  id: number;
  result?: unknown;
  problem?: Problem;
}

/** A parser has no network of its own: it asks its host for bytes. */
export type ToParser = { type: "call"; id: number; method: string; args: unknown[] } | Answer;
export type ToHost = { type: "read"; id: number; file: FileRef; start: number; end: number } | Answer;

export async function answer(id: number, work: () => Promise<unknown>): Promise<Answer> {
  try {
    return { type: "answer", id, result: await work() };
  } catch (error) {
    const known = error instanceof TomeError ? error : new InternalError(`The preview failed: ${messageOf(error)}`);
    return { type: "answer", id, problem: known.toProblem() };
  }
}

/** The requests of one side that wait for the other's answer. */
export class Requests {
  readonly #waiting = new Map<number, { resolve(result: unknown): void; reject(error: unknown): void }>();
  #nextId = 0;

  get size(): number {
    return this.#waiting.size;
  }

  ask<Result>(send: (id: number) => void): Promise<Result> {
    return new Promise((resolve, reject) => {
      const id = this.#nextId++;
      this.#waiting.set(id, { resolve, reject });
      send(id);
    });
  }

  settle({ id, result, problem }: Answer): void {
    const request = this.#waiting.get(id);
    this.#waiting.delete(id);
    if (problem) request?.reject(errorFromProblem(problem));
    else request?.resolve(result);
  }

  failAll(error: unknown): void {
    for (const request of this.#waiting.values()) request.reject(error);
    this.#waiting.clear();
  }
}
