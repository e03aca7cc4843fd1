import bicgstab from "../../shaders/bicgstab.wgsl?raw";
import cg from "../../shaders/cg.wgsl?raw";
import closedForm from "../../shaders/closed-form.wgsl?raw";
import difference from "../../shaders/difference.wgsl?raw";
import formula from "../../shaders/formula.wgsl?raw";
import gather from "../../shaders/gather.wgsl?raw";
import geometry from "../../shaders/geometry.wgsl?raw";
import grid from "../../shaders/grid.wgsl?raw";
import krylov from "../../shaders/krylov.wgsl?raw";
import chebyshev from "../../shaders/live/chebyshev.wgsl?raw";
import march from "../../shaders/live/march.wgsl?raw";
import reactions from "../../shaders/live/reactions.wgsl?raw";
import stage from "../../shaders/live/stage.wgsl?raw";
import verdict from "../../shaders/live/verdict.wgsl?raw";
import minres from "../../shaders/minres.wgsl?raw";
import multigrid from "../../shaders/multigrid.wgsl?raw";
import operations from "../../shaders/operations.wgsl?raw";
import points from "../../shaders/points.wgsl?raw";
import preview from "../../shaders/preview.wgsl?raw";
import probe from "../../shaders/probe.wgsl?raw";
import product from "../../shaders/product.wgsl?raw";
import quadrature from "../../shaders/quadrature.wgsl?raw";
import simplex from "../../shaders/simplex.wgsl?raw";
import sliced from "../../shaders/sliced.wgsl?raw";
import transfer from "../../shaders/transfer.wgsl?raw";
import { messageOf } from "../support/errors.ts";

const FAMILIES = {
  geometry: [grid, points, simplex, geometry],
  formula: [grid, points, operations, formula],
  closedForm: [grid, sliced, simplex, gather, closedForm],
  quadrature: [grid, sliced, simplex, gather, quadrature],
  product: [grid, sliced, krylov, difference, product],
  cg: [grid, sliced, krylov, difference, cg],
  minres: [grid, sliced, krylov, difference, minres],
  bicgstab: [grid, krylov, bicgstab],
  multigrid: [grid, sliced, krylov, difference, multigrid],
  transfer: [grid, sliced, krylov, difference, transfer],
  preview: [grid, sliced, krylov, difference, preview],
  probe: [grid, probe],
  march: [grid, stage, march, verdict],
  chebyshev: [grid, sliced, difference, stage, chebyshev],
  reactions: [grid, operations, stage, reactions],
};

/** A family of kernels with its array sizes. Those integers are all that ever joins the fixed text of a shader. */
export interface Shader {
  family: keyof typeof FAMILIES;
  sizes?: Record<string, number>;
}

/** An entry point that is being compiled. When `compiled` resolves, it has either a pipeline or a failure. */
export interface Kernel {
  compiled: Promise<void>;
  pipeline?: GPUComputePipeline;
  failure?: string;
  /** The binding number of each variable. */
  bindings: Map<string, number>;
}

interface Module {
  module: GPUShaderModule;
  bindings: Kernel["bindings"];
  kernels: Map<string, Kernel>;
}

const modules = new WeakMap<GPUDevice, Map<string, Module>>();

const constantsOf = ({ sizes = {} }: Shader) =>
  Object.entries(sizes)
    .map(([name, size]) => `const ${name} = ${size >>> 0}u;`)
    .sort();

export const keyOf = (shader: Shader): string => `${shader.family} ${constantsOf(shader)}`;

function createModule(device: GPUDevice, shader: Shader): Module {
  const code = [...constantsOf(shader), ...FAMILIES[shader.family]].join("\n");
  const declarations = code.matchAll(/@binding\((\d+)\) var<[^>]*> (\w+)/g);
  const bindings = new Map(Array.from(declarations, ([, binding, name]) => [name, Number(binding)]));
  return { module: device.createShaderModule({ label: shader.family, code }), bindings, kernels: new Map() };
}

function compile(device: GPUDevice, { module, bindings }: Module, entryPoint: string): Kernel {
  const pending = device.createComputePipelineAsync({
    label: entryPoint,
    layout: "auto",
    compute: { module, entryPoint },
  });
  const kernel: Kernel = {
    bindings,
    compiled: pending.then(
      (pipeline) => void Object.assign(kernel, { pipeline }),
      (error) => void Object.assign(kernel, { failure: messageOf(error) }),
    ),
  };
  return kernel;
}

/** A kernel, compiled once for each device and off this thread. */
export function kernelOf(device: GPUDevice, shader: Shader, entryPoint: string): Kernel {
  const known = modules.get(device) ?? new Map<string, Module>();
  const key = keyOf(shader);
  const found = known.get(key) ?? createModule(device, shader);
  modules.set(device, known.set(key, found));
  const kernel = found.kernels.get(entryPoint) ?? compile(device, found, entryPoint);
  found.kernels.set(entryPoint, kernel);
  return kernel;
}

/** The family's entry points that are not yet ready to run on the device. */
export function uncompiled(device: GPUDevice, shader: Shader): string[] {
  const kernels = modules.get(device)?.get(keyOf(shader))?.kernels;
  return FAMILIES[shader.family]
    .flatMap((text) => Array.from(text.matchAll(/@compute .*\s+fn (\w+)/g), ([, name]) => name))
    .filter((name) => !kernels?.get(name)?.pipeline);
}
