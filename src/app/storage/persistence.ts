import { create } from "zustand";

/** Whether the browser has promised not to erase this site's storage. `unable` if it cannot even be asked. */
export type Persistence = "granted" | "refused" | "unasked" | "unable";

export const usePersistence = create<{ answer?: Persistence }>(() => ({}));

/** Firefox puts the question to the user, so it waits for work that is worth an interruption. Others decide silently. */
const SAVES_BEFORE_ASKING = navigator.userAgent.includes("Firefox") ? 10 : 1;

async function learn(question: "persist" | "persisted", no: Persistence): Promise<void> {
  try {
    usePersistence.setState({ answer: (await navigator.storage[question]()) ? "granted" : no });
  } catch {
    // As outside a secure context.
    usePersistence.setState({ answer: "unable" });
  }
}

export const askToPersist = (): Promise<void> => learn("persist", "refused");

/** Finds out how things stand, without asking for anything. */
export async function lookAtPersistence(): Promise<void> {
  if (usePersistence.getState().answer === undefined) await learn("persisted", "unasked");
}

let saves = 0;

/** Asks once in a visit, when there is work to lose. */
export function noteSaving(): void {
  if (++saves === SAVES_BEFORE_ASKING) void askToPersist();
}
