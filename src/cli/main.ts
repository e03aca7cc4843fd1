import { version } from "../../package.json";
import { releaseGpu } from "../gpu/device.ts";
import { enableWebGPU } from "../node/webgpu.ts";
import { messageOf, VfemError } from "../support/errors.ts";
import { didYouMean } from "../support/words.ts";
import type { Command } from "./command.ts";

/** Each is loaded when it is asked for, so that none waits for the others' code. */
const COMMANDS = new Map<string, () => Promise<{ command: Command }>>([
  ["solve", () => import("./solve.ts")],
  ["sweep", () => import("./sweep.ts")],
  ["mesh", () => import("./mesh.ts")],
  ["check", () => import("./check.ts")],
  ["study", () => import("./study.ts")],
  ["adapt", () => import("./adapt.ts")],
  ["manufacture", () => import("./manufacture.ts")],
  ["solvers", () => import("./solvers.ts")],
  ["freefem", () => import("./freefem.ts")],
  ["dolfinx", () => import("./dolfinx.ts")],
  ["serve", () => import("./serve.ts")],
]);

async function usage(): Promise<string> {
  const lines = [...COMMANDS].map(async ([name, load]) => `  ${name.padEnd(13)}${(await load()).command.summary}`);
  return `Usage: vfem COMMAND [options]

${(await Promise.all(lines)).join("\n")}

vfem COMMAND --help describes a command, and vfem --version prints the version.`;
}

const isHelp = (argument: string) => argument === "--help" || argument === "-h";

async function dispatch([name = "", ...args]: string[]): Promise<void> {
  const { command } = (await COMMANDS.get(name === "help" ? args[0] : name)?.()) ?? {};
  if (name === "--version" || name === "-v") console.log(version);
  else if (name === "help" || isHelp(name) || (command && args.some(isHelp)))
    console.log(command?.usage ?? (await usage()));
  else if (command) await command.run(args);
  else {
    const mistake = name ? `Unknown command "${name}".${didYouMean(name, COMMANDS.keys())}` : "Name a command.";
    throw new VfemError("input", `${mistake}\n\n${await usage()}`);
  }
}

function explain(error: unknown, command: string): string {
  if (error instanceof VfemError) return error.message;
  const message = messageOf(error);
  if (String(Object(error).code).startsWith("ERR_PARSE_ARGS"))
    return `${message.split(". ")[0]}. See vfem ${command} --help.`;
  if (/allocation failed|invalid (typed )?array length|invalid string length/i.test(message)) {
    return `There is not enough memory for this problem (${message}). Use a coarser mesh.`;
  }
  return `Internal error: ${process.env.VFEM_DEBUG && error instanceof Error ? error.stack : message}`;
}

// A reader such as `head` may close the pipe early.
process.stdout.on("error", () => process.exit());
enableWebGPU();
try {
  await dispatch(process.argv.slice(2));
} catch (error) {
  console.error(`vfem: ${explain(error, process.argv[2])}`);
  process.exitCode = 1;
}
await releaseGpu();
