import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { gzipSync } from "node:zlib";
import { expect, solved, test } from "./page.ts";
import { placesOn } from "./viewer-page.ts";

/** Gzipped bytes of script, the worker's included, that the first release fetched before its first picture. */
const MOST_BYTES = 730_000;

test("a first visit draws its picture within 730 kB of script", async ({ page, baseURL }) => {
  let sent = 0;
  const withheld: string[] = [];
  // It sends scripts in the order in which they are asked for, and leaves those past the limit unanswered.
  const server = createServer(async ({ url = "/" }, response) => {
    const upstream = await fetch(`${baseURL}${url.slice(1)}`);
    const body = gzipSync(await upstream.arrayBuffer());
    if (url.endsWith(".js")) sent += body.length;
    if (url.endsWith(".js") && sent > MOST_BYTES) return withheld.push(url);
    response.writeHead(upstream.status, {
      "content-type": upstream.headers.get("content-type") ?? "text/plain",
      "content-encoding": "gzip",
      "cache-control": "max-age=600",
    });
    response.end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  // A context of its own, since the usual one takes a second port for another site.
  const visitor = await page.context().browser().newPage();
  try {
    await visitor.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`, { waitUntil: "commit" });
    await solved(visitor).catch(() => expect(withheld, "The picture waits for scripts past the limit").toEqual([]));
    await placesOn(visitor);
    await solved(visitor);
  } finally {
    await visitor.close();
    server.close().closeAllConnections();
  }
});
