import type { Theme } from "../props.ts";

/** The colours of a figure. They are written out, not CSS variables, because WebGL and exported pictures need them. */
export interface Inks {
  paper: string;
  text: string;
  muted: string;
  grid: string;
  outline: string;
  /** Cells where the quantity has no value. */
  blank: string;
  accent: string;
  curve: string;
  axes: string[];
}

export const INKS: Record<Theme, Inks> = {
  light: {
    paper: "#ffffff",
    text: "#1f2530",
    muted: "#5d6675",
    grid: "#e6e9ee",
    outline: "#303845",
    blank: "#d3d7de",
    accent: "#e8590c",
    curve: "#1c6fd0",
    axes: ["#c92a2a", "#237a38", "#1864ab"],
  },
  dark: {
    paper: "#14171d",
    text: "#e7eaf0",
    muted: "#a0a9b8",
    grid: "#2a2f39",
    outline: "#aab3c2",
    blank: "#454b57",
    accent: "#ff8a3d",
    curve: "#63aefc",
    axes: ["#ff8787", "#69db7c", "#74c0fc"],
  },
};

/** For lines that lie on the colours of a field, in either theme. */
export const BLACK = "#14181f";
export const WHITE = "#ffffff";
/** Marks a defect. It always has a white rim, which sets it off from every palette. */
export const ALARM = "#d90429";
