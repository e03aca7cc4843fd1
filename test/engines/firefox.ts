import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { onTestFinished } from "vitest";

/** With these, Firefox shows no first-run page, and sends whatever it would ask of other hosts to the test's own server. */
const firefoxPreferences = (port) => ({
  "datareporting.policy.dataSubmissionEnabled": false,
  "browser.aboutwelcome.enabled": false,
  "network.dns.disabled": true,
  "network.proxy.type": 1,
  "network.proxy.failover_direct": false,
  ...{ "network.proxy.http": "127.0.0.1", "network.proxy.http_port": port },
  ...{ "network.proxy.ssl": "127.0.0.1", "network.proxy.ssl_port": port },
});

/**
 * Opens the server's page in Firefox, and gives the first "report" that the server emits. `command` ends in Firefox's
 * own, and is ended with all that it started.
 */
export async function reportFromFirefox(server, profile, { command: [program, ...args], preferences = {}, env = {} }) {
  const { port } = server.address();
  mkdirSync(profile);
  const lines = Object.entries({ ...firefoxPreferences(port), ...preferences }).map(
    ([key, value]) => `user_pref("${key}", ${JSON.stringify(value)});`,
  );
  writeFileSync(`${profile}/user.js`, lines.join("\n"));
  const browser = spawn(program, [...args, "--no-remote", "--profile", profile, `http://127.0.0.1:${port}/`], {
    stdio: "ignore",
    detached: true,
    env: { ...process.env, HOME: profile, ...env },
  });
  const exit = once(browser, "exit");
  const stop = () => browser.exitCode === null && browser.signalCode === null && process.kill(-browser.pid);
  onTestFinished(() => void stop());
  try {
    return await Promise.race([once(server, "report").then(([report]) => report), exit]);
  } finally {
    stop();
    await exit;
  }
}

const DRIVERS = "/usr/share/vulkan/icd.d";

/** Mesa's Vulkan driver in software, if there is also a virtual screen: a headless Firefox has no WebGPU. */
export function findLavapipe() {
  const name = existsSync(DRIVERS) && readdirSync(DRIVERS).findLast((name) => name.startsWith("lvp_icd"));
  return name && !spawnSync("xvfb-run", ["--help"]).error ? `${DRIVERS}/${name}` : undefined;
}
