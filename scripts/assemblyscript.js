import { createHash } from "node:crypto";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { lowerSimd } from "./lower-simd.js";

const FLAGS = "-O3 --noAssert --runtime stub --enable simd --use abort= --importMemory --initialMemory 1".split(" ");
const ROOT = fileURLToPath(new URL("..", import.meta.url));
const CACHE = join(ROOT, "node_modules/.cache/assemblyscript");

/** The file and the siblings that it imports, by their names without the ending. The file itself comes first. */
async function sourcesOf(file, sources = new Map()) {
  const source = await readFile(file, "utf8");
  sources.set(basename(file, ".as"), source);
  for (const [, name] of source.matchAll(/ from "\.\/([\w-]+)"/g)) {
    if (!sources.has(name)) await sourcesOf(join(dirname(file), `${name}.as`), sources);
  }
  return sources;
}

async function compile(sources) {
  const { main } = await import("assemblyscript/asc");
  const [entry] = sources.keys();
  let binary;
  // The compiler reads only names that end in .ts.
  const { error, stderr } = await main([`${entry}.ts`, "--outFile", "out.wasm", ...FLAGS], {
    readFile: (name) => sources.get(basename(name, ".ts")) ?? null,
    writeFile: (_name, contents) => {
      binary = contents;
    },
    listFiles: () => [],
  });
  if (error) throw new Error(`${entry}.as does not compile:\n${stderr.toString() || error.message}`);
  return binary;
}

async function translate(binary) {
  const { default: binaryen } = await import("assemblyscript/binaryen");
  const { All } = binaryen.Features;
  const original = binaryen.readBinary(binary);
  original.setFeatures(All);
  original.runPasses(["flatten"]);
  const lowered = binaryen.parseText(lowerSimd(original.emitText()));
  lowered.setFeatures(All);
  lowered.runPasses(["simplify-locals-nostructure", "vacuum", "reorder-locals"]);
  const script = lowered.emitAsmjs();
  original.dispose();
  lowered.dispose();
  // Binaryen writes a single instance, with some state outside its factory. Each memory needs all of it afresh.
  return `export default function (imports) {\n${script.slice(0, script.indexOf("var retasmFunc"))}\nreturn asmFunc(imports);\n}`;
}

/** Loading the compiler takes seconds, so its output is kept under a hash of all that went in. */
async function cached(inputs, build) {
  const { version } = createRequire(import.meta.url)("assemblyscript/package.json");
  const hash = createHash("sha256").update([version, ...inputs].join("\0"));
  const kept = join(CACHE, hash.digest("hex"));
  const found = await readFile(kept).catch(() => undefined);
  if (found) return found;
  const built = Buffer.from(await build());
  try {
    await mkdir(CACHE, { recursive: true });
    await writeFile(`${kept}.${process.pid}`, built);
    await rename(`${kept}.${process.pid}`, kept);
  } catch {
    // A read-only checkout compiles each time.
  }
  return built;
}

async function scriptOf(binary) {
  const lowering = await readFile(join(ROOT, "scripts/lower-simd.js"));
  return String(await cached([translate, lowering, binary.toString("base64")], () => translate(binary)));
}

const programOf = (file, binary) => `export default {
  bytes: Uint8Array.from(atob("${binary.toString("base64")}"), (c) => c.charCodeAt(0)),
  script: () => import("./${basename(file)}?script"),
};`;

/**
 * Vite plugin: `import program from "./kernels.as"` compiles that AssemblyScript file to a `Program`, as
 * src/solver/kernels/program.ts describes it: the WebAssembly binary, inlined, and the same kernels as JavaScript in a
 * chunk of their own. The module imports its `memory` and nothing else, and exports it too.
 */
export function assemblyScript() {
  return {
    name: "assemblyscript",
    enforce: "pre",
    async load(id) {
      const [file, query = ""] = id.split("?");
      if (!file.endsWith(".as") || /\b(raw|url)\b/.test(query)) return null;
      const sources = await sourcesOf(file);
      for (const name of sources.keys()) this.addWatchFile(join(dirname(file), `${name}.as`));
      const binary = await cached([...FLAGS, ...sources], () => compile(sources));
      const code = /\bscript\b/.test(query) ? await scriptOf(binary) : programOf(file, binary);
      return { code, map: { mappings: "" }, moduleType: "js" };
    },
  };
}
