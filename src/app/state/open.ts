import { decodeLink } from "../../problem/link.ts";
import type { Problem } from "../../problem/schema.ts";
import { BACKENDS } from "../../solver/report.ts";
import { messageOf } from "../../support/errors.ts";
import { FIRST_EXAMPLE, loadExample } from "../gallery/examples.ts";
import { adopt, holdAddress, idBeforeReload, keep, newId, updateAddress, useKeeper } from "./keeper.ts";
import { listSaved, loadSaved } from "./saved.ts";
import { useSolution } from "./solution.ts";
import { setUi, showMessage } from "./ui.ts";
import { replaceWork, useWork } from "./work.ts";

/** A problem about to be opened. */
interface Opening {
  problem: Problem;
  id?: string;
  example?: string;
  own?: boolean;
}

export const isEmbedded = new URLSearchParams(location.search).has("embed");

/** The work in hand is kept first, so that opening something never destroys it. */
function show({ problem, id, ...origin }: Opening): void {
  if (!isEmbedded) keep();
  const stored = id !== undefined && origin.own && !(id in useKeeper.getState().unsaved);
  adopt(id ?? newId(), stored ? problem : undefined);
  replaceWork(problem, origin);
}

/** Opens a problem as a new entry of the browser's history, so that Back returns to the one before. */
export function open(opening: Opening): void {
  keep();
  updateAddress();
  // An imported mesh may not fit in the address, so only storage can bring it back after a reload.
  show({ own: opening.problem.mesh.type === "embedded", ...opening });
  keep();
  updateAddress("pushState");
  setUi({ dialog: undefined });
}

async function example(name: string): Promise<Opening> {
  return { problem: await loadExample(name), example: name };
}

async function saved(id: string): Promise<Opening | undefined> {
  const problem = useKeeper.getState().unsaved[id] ?? (await loadSaved(id));
  return problem && { problem, id, own: true };
}

const refuse = (title: string) => (error: unknown) => void showMessage(title, messageOf(error));

export const openExample = (name: string): Promise<void> =>
  example(name).then(open, refuse("The example could not be opened"));

export const openSaved = (id: string): Promise<void> =>
  saved(id).then((found) => found && open(found), refuse("The saved problem could not be opened"));

/** What the address asks for. The history entry's own work comes first: it is never older than the address. */
async function requested(): Promise<Opening | undefined> {
  const id: unknown = history.state?.work ?? (useWork.getState().opening === 0 && idBeforeReload());
  const own = typeof id === "string" && !isEmbedded ? await saved(id).catch(() => undefined) : undefined;
  if (own) return own;
  if (location.hash.length > 1) return { problem: await decodeLink(location.hash) };
  const name = new URLSearchParams(location.search).get("example");
  return name === null ? undefined : example(name);
}

/** The user's latest work, or else the first example. */
async function usual(): Promise<Opening> {
  const latest = isEmbedded ? undefined : listSaved().at(0);
  return (latest && (await saved(latest.id).catch(() => undefined))) ?? example(FIRST_EXAMPLE);
}

let visits = 0;

/** Opens what the address names. A bad link gets its explanation, and the work in hand stays. */
export async function openAddress(): Promise<void> {
  const visit = ++visits;
  holdAddress();
  const backend = new URLSearchParams(location.search).get("backend");
  useSolution.setState({ forcedBackend: BACKENDS.find((known) => known === backend) });
  const asked = await requested().catch((error: unknown) => ({ error }));
  if (visit !== visits) return;
  if (asked && "problem" in asked) {
    showAtAddress(asked);
    // A reload just after an edit leaves the address with the older problem, for anyone who copies it.
    if (asked.own) updateAddress();
    return;
  }
  if (asked) refuse("This link could not be opened")(asked.error);
  if (asked && (isEmbedded || useWork.getState().opening > 0)) return;
  const fallback = await usual().catch(refuse("The first example could not be loaded"));
  if (fallback && visit === visits) (asked ? show : showAtAddress)(fallback);
}

function showAtAddress(opening: Opening): void {
  show(opening);
  if (!isEmbedded) history.replaceState({ work: useKeeper.getState().id }, "");
}
