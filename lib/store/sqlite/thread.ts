import { once } from "node:events";
import type { MessagePort } from "node:worker_threads";
import { driverPath } from "./native.ts";
import { type Outcome, openRunner, type Runner, type Statement } from "./runner.ts";

interface Request {
  /** Statements that nobody waits for, which go first. */
  ahead: string[];
  statement: Statement;
  /** SQLite ends a transaction by itself on some errors; what follows must then not run on its own. */
  needsTransaction: boolean;
}

interface Failure {
  message: string;
  code: string | undefined;
}

type Reply = { outcome: Outcome } | { failure: Failure };

/** The thread's body. It travels as source text, so it may use nothing outside itself. */
function serve(port: MessagePort, runner: Runner): void {
  let lastFailure: Failure | undefined;
  port.on("message", (request: Request | null) => {
    if (request === null) {
      runner.close();
      port.close();
      return;
    }
    try {
      if (request.needsTransaction && !runner.inTransaction()) throw lastFailure;
      try {
        for (const sql of request.ahead) runner.run({ sql, parameters: [] });
      } catch (error) {
        if (runner.inTransaction()) runner.run({ sql: "rollback", parameters: [] });
        throw error;
      }
      port.postMessage({ outcome: runner.run(request.statement) });
    } catch (error) {
      lastFailure = { message: (error as Failure).message, code: (error as Failure).code };
      port.postMessage({ failure: lastFailure });
    }
  });
}

// Taken from the process, or bundlers would look for a worker file to build.
const { Worker } = process.getBuiltinModule("node:worker_threads");

/** One SQLite connection on a thread of its own. Statements run in the order sent. */
export class SqliteThread {
  readonly #worker: InstanceType<typeof Worker>;
  readonly #waiting: { resolve(outcome: Outcome): void; reject(error: unknown): void }[] = [];
  #stopped: unknown;

  constructor(file: string, pragmas: string[]) {
    const source = `
      const { parentPort, workerData: { driver, file, pragmas } } = process.getBuiltinModule("node:worker_threads");
      const Driver = process.getBuiltinModule("node:module").createRequire(driver)(driver);
      (${serve})(parentPort, (${openRunner})(Driver, file, pragmas));`;
    const workerData = { driver: driverPath(), file, pragmas };
    this.#worker = new Worker(source, {
      eval: true,
      workerData,
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
    });
    this.#worker.on("message", (reply: Reply) => {
      const caller = this.#waiting.shift();
      if ("outcome" in reply) caller?.resolve(reply.outcome);
      else caller?.reject(Object.assign(new Error(reply.failure.message), { code: reply.failure.code }));
    });
    this.#worker.on("error", (error) => this.#stop(error));
    this.#worker.on("exit", () => this.#stop(new Error("The database is closed.")));
  }

  get load(): number {
    return this.#waiting.length;
  }

  run(statement: Statement, { ahead = [], needsTransaction = false }: Partial<Request> = {}): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      if (this.#stopped) throw this.#stopped;
      this.#worker.postMessage({ ahead, statement, needsTransaction } satisfies Request);
      this.#waiting.push({ resolve, reject });
    });
  }

  async close(): Promise<void> {
    if (this.#stopped) return;
    this.#worker.postMessage(null);
    await once(this.#worker, "exit");
  }

  #stop(reason: unknown): void {
    this.#stopped ??= reason;
    for (const caller of this.#waiting.splice(0)) caller.reject(this.#stopped);
  }
}
