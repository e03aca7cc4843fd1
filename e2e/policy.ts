import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

/** Serves the page under test with this policy on every file, a worker's script included, and lists what was asked for. */
export async function serveWith(policy: string, baseURL: string) {
  const asked: string[] = [];
  const server = createServer(async ({ url = "/" }, response) => {
    asked.push(url);
    const upstream = await fetch(`${baseURL}${url.slice(1)}`);
    const type = upstream.headers.get("content-type") ?? "text/plain";
    response.writeHead(upstream.status, { "content-type": type, "content-security-policy": policy });
    response.end(Buffer.from(await upstream.arrayBuffer()));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, asked, close };
}
