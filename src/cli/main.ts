import { version } from "../../package.json";
import { releaseGpu } from "../gpu/device.ts";
import { enableWebGPU } from "../node/webgpu.ts";
import { messageOf, VfemError } from "../support/errors.ts";
import { didYouMean } from "../support/words.ts";
import { command as adapt } from "./adapt.ts";
import { command as check } from "./check.ts";
import type { Command } from "./command.ts";
import { command as dolfinx } from "./dolfinx.ts";
import { command as freefem } from "./freefem.ts";
import { command as manufacture } from "./manufacture.ts";
import { command as mesh } from "./mesh.ts";
import { command as serve } from "./serve.ts";
import { command as solve } from "./solve.ts";
import { command as solvers } from "./solvers.ts";
import { command as study } from "./study.ts";
import { command as sweep } from "./sweep.ts";

const COMMANDS = new Map<string, Command>(
  Object.entries({ solve, sweep, mesh, check, study, adapt, manufacture, solvers, freefem, dolfinx, serve }),
);

const USAGE = `Usage: vfem COMMAND [options]

${[...COMMANDS].map(([name, { summary }]) => `  ${name.padEnd(13)}${summary}`).join("\n")}

vfem COMMAND --help describes a command, and vfem --version prints the version.`;

const isHelp = (argument: string) => argument === "--help" || argument === "-h";

async function dispatch([name = "", ...args]: string[]): Promise<void> {
  const command = COMMANDS.get(name === "help" ? args[0] : name);
  if (name === "--version" || name === "-v") console.log(version);
  else if (name === "help" || isHelp(name) || (command && args.some(isHelp))) console.log(command?.usage ?? USAGE);
  else if (command) await command.run(args);
  else {
    const mistake = name ? `Unknown command "${name}".${didYouMean(name, COMMANDS.keys())}` : "Name a command.";
    throw new VfemError("input", `${mistake}\n\n${USAGE}`);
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
