import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { MiB } from "../lib/core/limits.ts";
import { seededBytes } from "../lib/core/testing/random.ts";
import { test as base, expect } from "./support/cli-fixtures.ts";
import { TOME_BIN } from "./support/server.ts";

const has = (program) => !spawnSync(program, ["--version"], { stdio: "ignore" }).error;

/** A real terminal with a shell in which `tome` is the built CLI. */
const test = base.extend({
  terminal: async ({ tome }, use) => {
    tome.writeLocal({ "bin/tome": `#!/bin/sh\nexec "${process.execPath}" "${TOME_BIN}" "$@"` });
    chmodSync(tome.local("bin/tome"), 0o755);
    const tmux = (...args) => {
      const env = { ...process.env, ...tome.env, HOME: tome.cwd, PATH: `${tome.local("bin")}:${process.env.PATH}` };
      return execFileSync("tmux", ["-u", "-S", tome.local("tmux"), ...args], { cwd: tome.cwd, env, encoding: "utf8" });
    };
    const screen = () => tmux("capture-pane", "-p", "-J");
    await use({
      start: (...shell) => tmux("new-session", "-d", "-x", "120", "-y", "40", ...shell),
      type: (text) => tmux("send-keys", "-l", text),
      shows: (pattern) => expect.poll(screen, { timeout: 30_000 }).toMatch(pattern),
      screen,
    });
    tmux("kill-server");
  },
});
const BASH = ["bash", "--norc"];

test.runIf(has("tmux"))("a prompt takes no, Ctrl-C and yes", async ({ tome, terminal }) => {
  terminal.start(...BASH);
  for (const [answer, status] of [
    ["n\r", 1],
    ["\x03", 130],
    ["y\r", 0],
  ]) {
    expect((await tome.api.info()).name).toBe(tome.volume);
    terminal.type(`tome delete ${tome.volume}; echo status $?\r`);
    await terminal.shows(/\[y\/N\]\s*$/);
    terminal.type(answer);
    await terminal.shows(`status ${status}\n`);
  }
  await expect(tome.api.info()).rejects.toThrow();
});

test.runIf(has("tmux"))("a typed token is not shown", async ({ terminal, server }) => {
  terminal.start(...BASH);
  terminal.type(`tome login --with-token ${server.url}\r`);
  await terminal.shows("Token:");
  terminal.type(`${server.token}\r`);
  await terminal.shows("Logged in");
  expect(terminal.screen()).not.toContain(server.token);
});

test.runIf(has("tmux"))("a transfer shows a bar, which gives way to its result", async ({ tome, terminal }) => {
  tome.writeLocal({ model: seededBytes(0, MiB) });
  await tome.proxy(({ route }) => route === "POST /commits" && terminal.shows(/Uploading █+ 100% .* finishing/));
  terminal.start(...BASH);
  terminal.type(`tome put ${tome.volume} model && tome ls ${tome.volume}\r`);
  await terminal.shows(/\nPut 1 file .*\nMODE .*\n-rw-.* 1\.0 MiB .* model\n/);
  expect(terminal.screen()).not.toContain("Uploading");
});

for (const [shell, setUp] of [
  [BASH, "source <(tome completion bash)"],
  [["zsh", "-f"], "autoload compinit; compinit -u; source <(tome completion zsh)"],
  [["fish", "--no-config"], "set fish_autosuggestion_enabled 0; tome completion fish | source"],
]) {
  test.runIf(has("tmux") && has(shell[0]))(
    `${shell[0]} completes commands, volumes, paths and options`,
    async ({ tome, terminal }) => {
      await tome.writeRemote({ "my run/a=b:c.txt": "completed" });
      tome.writeLocal({ "target/": "" });
      terminal.start(...shell);
      terminal.type(`${setUp}; echo ready | tr r R\r`);
      await terminal.shows("Ready");
      const steps = [
        ["tome ge\t", "tome get"],
        [`${tome.volume.slice(0, -1)}\t`, tome.volume],
        ["my\t", "run/"],
        ["a\t", "c.txt"],
        ["targ\t", "target/"],
        [" --for\t", "--force"],
        ["\r", "Got 1 file"],
      ];
      for (const [keys, shown] of steps) {
        terminal.type(keys);
        await terminal.shows(shown);
      }
      expect(tome.readLocal("target/a=b:c.txt")).toBe("completed");
    },
  );
}

test.runIf(has("tmux") && has("bwrap")).for(["bash", "dash"])(
  "%s in a sandbox survives Ctrl-C, and the script that opened it gets its status and the terminal back",
  async (shell, { tome, terminal }) => {
    tome.writeLocal({
      script: `trap : INT; SHELL=/bin/${shell} PS1='inside> ' tome shell --volume ${tome.volume}
        echo "status $?"; read -r word; echo "heard $word"`,
      ".bashrc": "PS1='inside> '",
    });
    terminal.start(...BASH);
    terminal.type("sh script\r");
    await terminal.shows("inside>");
    terminal.type("sh -c 'echo sleep$((1+1)); exec sleep 600'\r");
    await terminal.shows("sleep2");
    terminal.type("\x03");
    await terminal.shows(/\^C\s+inside>/);
    terminal.type(`echo typed > /mnt/${tome.volume}/file; exit 3\r`);
    await terminal.shows("status 3\n");
    terminal.type("hello\r");
    await terminal.shows("heard hello");
    expect(await tome.readRemote("file")).toBe("typed\n");
  },
);
