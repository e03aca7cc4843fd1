import { create } from "zustand";
import { useWork } from "../state/work.ts";

/** The parameter whose sweep is on show. */
export const useSwept = create<{ name?: string }>(() => ({}));

export const showSweep = (name?: string): void => useSwept.setState({ name });

useWork.subscribe((work, before) => work.opening === before.opening || showSweep());
