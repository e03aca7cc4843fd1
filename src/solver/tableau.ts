/** A Runge-Kutta scheme whose stages share one gain, and whose last stage is the new state. */
export interface Tableau {
  gain: number;
  /** For each implicit stage, the weights of the rates before it, from that at the step's start. */
  rows: number[][];
  /** The weights of all the rates in the estimate of the error. */
  errors: number[];
}
