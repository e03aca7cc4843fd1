/** What every compiled AssemblyScript file exports beside its kernels. */
export interface Instance {
  memory: Pick<WebAssembly.Memory, "buffer" | "grow">;
}

/** An AssemblyScript file, as scripts/assemblyscript.js compiles it. */
export interface Program {
  /** WebAssembly with SIMD. */
  bytes: Uint8Array<ArrayBuffer>;
  /** Loads the same kernels as JavaScript. Each call of its export gives an instance. */
  script(): Promise<{ default(imports: { env: { memory: { buffer: ArrayBuffer } } }): Instance }>;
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

const pagesFor = (bytes: number) => Math.max(1, Math.ceil(bytes / PAGE_BYTES));

const compiledFrom = new WeakMap<Instance, WebAssembly.Module>();

/** Undefined if the browser grants no such memory. It has only so many at a time, whatever their size. */
function inWebAssembly(module: WebAssembly.Module, bytes: number): Instance | undefined {
  try {
    const memory = new WebAssembly.Memory({ initial: pagesFor(bytes) });
    const kernels = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Instance;
    compiledFrom.set(kernels, module);
    return kernels;
  } catch {
    return undefined;
  }
}

/**
 * The program's kernels with a new memory of so many bytes: as WebAssembly if that is allowed, and otherwise as
 * JavaScript. Throws a RangeError if there is no room.
 */
export async function instantiate<Kernels extends Instance>(program: Program, bytes = PAGE_BYTES): Promise<Kernels> {
  if (!modules.has(program)) modules.set(program, compile(program));
  const module = await modules.get(program);
  const kernels = module && inWebAssembly(module, bytes);
  if (module && !kernels && inWebAssembly(module, PAGE_BYTES)) throw new RangeError("There is no room for the memory.");
  refused = !kernels;
  if (kernels) return kernels as Kernels;
  const memory = { buffer: new ArrayBuffer(pagesFor(bytes) * PAGE_BYTES) };
  return (await program.script()).default({ env: { memory } }) as Kernels;
}

/**
 * Kernels with the same contents in a larger memory. Growing the old one is the last resort: that detaches its buffer,
 * and once any buffer has been detached, V8 checks for it at every access to every typed array, which costs a third more.
 */
export function enlarged<Kernels extends Instance>(kernels: Kernels, bytes: number): Kernels {
  const { memory } = kernels;
  const module = compiledFrom.get(kernels);
  if (bytes <= memory.buffer.byteLength) return kernels;
  const larger = module && inWebAssembly(module, bytes);
  if (larger) new Uint8Array(larger.memory.buffer).set(new Uint8Array(memory.buffer));
  else memory.grow(pagesFor(bytes - memory.buffer.byteLength));
  return (larger ?? kernels) as Kernels;
}

/** Adds to a solve's notes, once, that the latest kernels are JavaScript, if they are. */
export function noteRefusal(notes: string[]): void {
  if (refused && !notes.includes(WITHOUT_WEBASSEMBLY)) notes.push(WITHOUT_WEBASSEMBLY);
}
