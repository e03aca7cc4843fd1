import bicgstab from "../../shaders/bicgstab.wgsl?raw";
import cg from "../../shaders/cg.wgsl?raw";
import closedForm from "../../shaders/closed-form.wgsl?raw";
import difference from "../../shaders/difference.wgsl?raw";
import gather from "../../shaders/gather.wgsl?raw";
import geometry from "../../shaders/geometry.wgsl?raw";
import grid from "../../shaders/grid.wgsl?raw";
import krylov from "../../shaders/krylov.wgsl?raw";
import minres from "../../shaders/minres.wgsl?raw";
import multigrid from "../../shaders/multigrid.wgsl?raw";
import product from "../../shaders/product.wgsl?raw";
import quadrature from "../../shaders/quadrature.wgsl?raw";
import simplex from "../../shaders/simplex.wgsl?raw";
import sliced from "../../shaders/sliced.wgsl?raw";

const FAMILIES = {
  geometry: [grid, simplex, geometry],
  closedForm: [grid, sliced, simplex, gather, closedForm],
  quadrature: [grid, sliced, simplex, gather, quadrature],
  product: [grid, sliced, krylov, difference, product],
  cg: [grid, sliced, krylov, difference, cg],
  minres: [grid, sliced, krylov, difference, minres],
  bicgstab: [grid, krylov, bicgstab],
  multigrid: [grid, sliced, krylov, difference, product, multigrid],
};

/** A family of kernels with its array sizes. Those integers are all that ever joins the fixed text of a shader. */
export interface Shader {
  family: keyof typeof FAMILIES;
  sizes?: Record<string, number>;
}

interface Compiled {
  module: GPUShaderModule;
  bindings: Map<string, number>;
  pipelines: Map<string, GPUComputePipeline>;
}

const compiled = new WeakMap<GPUDevice, Map<string, Compiled>>();

function compile(device: GPUDevice, { family, sizes = {} }: Shader): Compiled {
  const constants = Object.entries(sizes).map(([name, size]) => `const ${name} = ${size >>> 0}u;`);
  const code = [...constants, ...FAMILIES[family]].join("\n");
  const declarations = code.matchAll(/@binding\((\d+)\) var<[^>]*> (\w+)/g);
  const bindings = new Map(Array.from(declarations, ([, binding, name]) => [name, Number(binding)]));
  return { module: device.createShaderModule({ label: family, code }), bindings, pipelines: new Map() };
}

/** A kernel's pipeline, compiled once for each device, and the binding number of each of its variables. */
export function pipelineOf(device: GPUDevice, shader: Shader, entryPoint: string) {
  const shaders = compiled.get(device) ?? new Map<string, Compiled>();
  const key = JSON.stringify(shader);
  const found = shaders.get(key) ?? compile(device, shader);
  compiled.set(device, shaders.set(key, found));
  const { module, bindings, pipelines } = found;
  const pipeline =
    pipelines.get(entryPoint) ??
    device.createComputePipeline({ label: entryPoint, layout: "auto", compute: { module, entryPoint } });
  pipelines.set(entryPoint, pipeline);
  return { pipeline, bindings };
}
