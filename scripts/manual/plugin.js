import { extname } from "node:path";
import { manualFiles } from "./pages.js";

const FOLDER = "manual";

const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".webp": "image/webp",
};

/** A Vite plugin that puts the manual beside the playground, in a build and in `npm run dev`. */
export const manual = () => ({
  name: "manual",
  generateBundle() {
    for (const [path, source] of manualFiles()) this.emitFile({ type: "asset", fileName: `${FOLDER}/${path}`, source });
  },
  configureServer({ middlewares }) {
    middlewares.use(`/${FOLDER}`, (request, response, next) => {
      const path = request.url.split("?")[0].slice(1) || "index.html";
      const content = manualFiles().get(path);
      if (!content) return next();
      response.writeHead(200, { "Content-Type": TYPES[extname(path)] ?? "application/octet-stream" }).end(content);
    });
  },
});
