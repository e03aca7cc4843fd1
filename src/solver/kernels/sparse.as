// AssemblyScript: the kernels of the iterations and of multigrid's set-up. kernels.ts states each one's contract.

export * from "./aggregate";
export * from "./block-cycle";
export * from "./galerkin";
export * from "./krylov";
export * from "./prolongation";
export { multiplyScalars, restrictScalars, sweepScalarsBack, sweepScalarsForward } from "./scalar-cycle";
export * from "./triangle";
