const CLIENT = /[/\\]engine[/\\]client\.ts$/;
const WORKER_URL = 'new URL("./worker.ts", import.meta.url)';

/** The entries that start at once on a visit, by what their paths end in. */
const STARTERS = { page: /[/\\]app[/\\]main\.tsx$/, engine: /[/\\]engine[/\\]worker\.ts$/ };

/** These stay apart, since each entry must run only its own. */
const ENTRIES = /main\.tsx$|worker\.ts$|\.html$|\.css$|[/\\]benchmark[/\\]/;

/**
 * Vite plugin: builds the engine's worker together with the page. Vite would build it apart, with a second copy of all
 * that the two share, which a visitor would have to fetch too.
 */
export function engineWithPage() {
  return {
    name: "engine-with-page",
    apply: "build",
    enforce: "pre",
    transform(code, id) {
      if (!CLIENT.test(id)) return null;
      if (!code.includes(WORKER_URL)) this.error(`The engine's worker is no longer started by ${WORKER_URL}.`);
      const worker = this.emitFile({ type: "chunk", id: id.replace("client.ts", "worker.ts"), name: "worker" });
      return { code: code.replace(WORKER_URL, `import.meta.ROLLUP_FILE_URL_${worker}`), map: null };
    },
  };
}

/** Whether a module is imported, through any others but never by `import()`, from an entry of this pattern. */
function isNeededBy(entry, id, graph) {
  const seen = new Set([id]);
  for (const module of seen) {
    if (entry.test(module)) return true;
    for (const importer of graph.getModuleInfo(module)?.importers ?? []) seen.add(importer);
  }
  return false;
}

/** What the page and the engine need at once goes into three files: each one's own, and what they share. */
export function startingChunk(id, graph) {
  if (ENTRIES.test(id)) return null;
  const needing = Object.keys(STARTERS).filter((name) => isNeededBy(STARTERS[name], id, graph));
  return needing.join("-and-") || null;
}
