import type { Backend, Method, Preconditioner } from "../../solver/report.ts";

export const BACKEND_NAMES: Record<Backend, string> = { gpu: "WebGPU", cpu: "CPU" };

export const METHOD_NAMES: Record<Method, string> = {
  cg: "Conjugate gradients",
  minres: "MINRES",
  bicgstab: "BiCGStab",
  gmres: "GMRES",
  direct: "Sparse direct",
};

export const PRECONDITIONER_NAMES: Record<Preconditioner, string> = {
  none: "None",
  jacobi: "Jacobi",
  multigrid: "Multigrid",
  block: "Block, for flow",
};

export function formatSeconds(seconds: number): string {
  if (seconds >= 1) return `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
  return `${(seconds * 1000).toFixed(seconds > 0 && seconds < 0.01 ? 1 : 0)} ms`;
}

export const formatResidual = (residual: number): string => (residual === 0 ? "0" : residual.toExponential(1));
