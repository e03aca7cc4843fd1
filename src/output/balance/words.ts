import type { Subject } from "../../problem/subjects.ts";

/** What a subject calls the entries of a balance. */
export interface BalanceWords {
  /** Before the field's name, as the table's title. */
  title: string;
  /** The heading of the amounts. */
  amount: string;
  sources: string;
  /** The symbol of the source. */
  source: string;
  /** What a boundary's amount is, to go before its formula. */
  meaning: string;
  /** What the amounts include already, and so must not be multiplied by. */
  included?: string;
  /** Starts the name of an output. */
  output: string;
}

const FORCES = { title: "Forces along", amount: "Force", sources: "Loads", source: "f", output: "force" };

export const BALANCE_WORDS: Record<Subject, BalanceWords> = {
  mathematics: {
    title: "Balance of",
    amount: "Flows in",
    sources: "Sources",
    source: "f",
    meaning: "What flows in through each boundary",
    included: "coefficient",
    output: "flux",
  },
  heat: {
    title: "Heat balance of",
    amount: "Heat in",
    sources: "Heat sources",
    source: "Q",
    meaning: "The heat that enters through each boundary in unit time",
    included: "conductivity",
    output: "heat",
  },
  electrostatics: {
    title: "Charges of",
    amount: "Charge",
    sources: "Space charge",
    source: "ρ",
    meaning: "The charge on each boundary",
    included: "permittivity",
    output: "charge",
  },
  magnetostatics: {
    title: "Currents of",
    amount: "Current",
    sources: "Inside",
    source: "J",
    meaning: "The current that each boundary carries out of the screen",
    included: "permeability",
    output: "current",
  },
  acoustics: {
    title: "Balance of",
    amount: "Volume acceleration",
    sources: "Sources",
    source: "f",
    meaning: "Each boundary's area times its acceleration into the fluid",
    included: "density",
    output: "flux",
  },
  elasticity: { ...FORCES, meaning: "The force that each boundary exerts on the body" },
  flow: { ...FORCES, meaning: "The force that each boundary exerts on the fluid" },
};
