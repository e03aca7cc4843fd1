/** What every compiled AssemblyScript file exports beside its kernels. */
export interface Instance {
  memory: Pick<WebAssembly.Memory, "buffer" | "grow">;
}

/** An AssemblyScript file, as scripts/assemblyscript.js compiles it. */
export interface Program {
  /** WebAssembly with SIMD. */
  bytes: Uint8Array<ArrayBuffer>;
  /** Loads the same kernels as JavaScript. Each call of its export gives an instance with a memory of its own. */
  script(): Promise<{ default(): Instance }>;
}

export const PAGE_BYTES = 65_536;

const WITHOUT_WEBASSEMBLY =
  "WebAssembly is not available here, so the solver ran as plain JavaScript, which is slower. " +
  "A site that sends a Content-Security-Policy can allow it by adding 'wasm-unsafe-eval' to script-src.";

const modules = new Map<Program, Promise<WebAssembly.Module | undefined>>();
let refused = false;

async function compile({ bytes }: Program): Promise<WebAssembly.Module | undefined> {
  try {
    return await WebAssembly.compile(bytes);
  } catch {
    // Forbidden by the page's policy, switched off, or too old for SIMD.
    return undefined;
  }
}

/** The program's kernels with a new memory: as WebAssembly if that is allowed, and otherwise as JavaScript. */
export async function instantiate<Kernels extends Instance>(program: Program): Promise<Kernels> {
  if (!modules.has(program)) modules.set(program, compile(program));
  const module = await modules.get(program);
  // A browser grants only so many WebAssembly memories at a time.
  const instance = module && (await WebAssembly.instantiate(module).catch(() => undefined));
  refused = !instance;
  return (instance ? instance.exports : (await program.script()).default()) as Kernels;
}

/** Adds to a solve's notes, once, that the latest kernels are JavaScript, if they are. */
export function noteRefusal(notes: string[]): void {
  if (refused && !notes.includes(WITHOUT_WEBASSEMBLY)) notes.push(WITHOUT_WEBASSEMBLY);
}
