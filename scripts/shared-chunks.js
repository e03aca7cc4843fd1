const CLIENT = /[/\\]engine[/\\]client\.ts$/;
const WORKER_URL = 'new URL("./worker.ts", import.meta.url)';

const PAGE = /[/\\]app[/\\]main\.tsx$/;
const ENGINE = /[/\\]engine[/\\]worker\.ts$/;

/** These stay apart, since each entry must run only its own. */
const ENTRIES = /main\.tsx$|worker\.ts$|\.html$|[/\\](benchmark|styles|@fontsource-variable)[/\\]/;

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

/** Whether an entry of this pattern imports a module, through any others: at once, or with `ever` by `import()` too. */
function isNeededBy(entry, id, graph, ever = false) {
  const seen = new Set([id]);
  for (const module of seen) {
    if (entry.test(module)) return true;
    const { importers = [], dynamicImporters = [] } = graph.getModuleInfo(module) ?? {};
    for (const importer of ever ? [...importers, ...dynamicImporters] : importers) seen.add(importer);
  }
  return false;
}

/** What the page and the engine need at once goes into three files: each one's own, and what they share. */
export function startingChunk(id, graph) {
  if (ENTRIES.test(id)) return null;
  // The page's own file cannot run in a worker, so it must hold nothing that the engine may ever ask for.
  if (isNeededBy(PAGE, id, graph)) return isNeededBy(ENGINE, id, graph, true) ? "shared" : "page";
  return isNeededBy(ENGINE, id, graph) ? "engine" : null;
}
