import type { View } from "../../problem/view-schema.ts";
import { memo } from "../geometry/memo.ts";
import type { Values } from "../geometry/piece.ts";
import { type Replica, revolved, tiled, turned } from "../geometry/replica.ts";
import { LABELS, QUALITY } from "./catalogue.ts";
import { Quantities } from "./quantities.ts";

const copied = (values: Float64Array, sources: Uint32Array, width = 1) =>
  new Float64Array(sources.length * width).map((_, k) => values[sources[Math.floor(k / width)] * width + (k % width)]);

/** A solution's quantities on a replica. They are worked out on the mesh that was solved on, and then copied. */
class Replicated extends Quantities {
  override readonly fields: string[];
  private readonly source: Quantities;
  private readonly scalars: (values: Values) => Values;
  private readonly vectors: (values: Float64Array) => Float64Array;

  constructor(source: Quantities, { mesh, nodes, cells, angles }: Replica) {
    super(source.physics, { mesh, fields: {} });
    this.source = source;
    this.fields = source.fields;
    this.scalars = memo((values: Values) => ({ ...values, data: copied(values.data, values.perCell ? cells : nodes) }));
    this.vectors = memo((values: Float64Array) =>
      angles ? turned(values, 3, nodes, angles) : copied(values, nodes, 3),
    );
  }

  override scalar(text: string): Values {
    return this.scalars(this.source.scalar(text));
  }

  override vector(text: string): Float64Array {
    return this.vectors(this.source.vector(text));
  }
}

/** What a view must leave out to be replicated: the tools that speak of the mesh that was solved on. */
export const WITHOUT_TOOLS: View = { line: undefined, inspect: undefined, sparsity: undefined };

/** The replica that a view asks for, if the problem has it and the picture is of its solution. */
export function replicaFor({ domain, fields }: Quantities, view: View): Replica | undefined {
  const ofMesh = [view.show, view.beside?.show].some((shown) => shown === LABELS || shown === QUALITY);
  if (fields.length === 0 || ofMesh || view.line || view.inspect || view.sparsity) return undefined;
  if (view.revolve && domain.source.axisymmetric) return revolved(domain);
  return view.tile && domain.source.periodic ? tiled(domain) : undefined;
}

export const onReplica = (quantities: Quantities, replica: Replica | undefined): Quantities =>
  replica ? new Replicated(quantities, replica) : quantities;
