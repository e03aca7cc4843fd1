import type { Mesh } from "../mesh/mesh.ts";
import { jetsOf } from "../pde/jets.ts";
import { Field, placesOf } from "../space/field.ts";
import { type Holders, normalAxis } from "../space/holders.ts";
import type { Spots } from "../space/support.ts";
import type { Formula, Names } from "./datum.ts";

/** What a formula may read at some spots of one support: the fields, their derivatives, the normal, and a parameter such as t. */
export class Variables {
  private readonly mesh: Mesh;
  private readonly fields: NonNullable<Names["fields"]>;
  private readonly parameters: NonNullable<Names["parameters"]>;
  private readonly findHolders: (() => Holders) | undefined;
  private holders: Holders | undefined;

  constructor(mesh: Mesh, { fields = {}, parameters = {} }: Names, findHolders?: () => Holders) {
    this.mesh = mesh;
    this.fields = fields;
    this.parameters = parameters;
    this.findHolders = findHolders;
  }

  field(name: string): Field | undefined {
    return Object.hasOwn(this.fields, name) ? new Field(this.mesh, this.fields[name]) : undefined;
  }

  /** Each variable is worked out when it is first read. */
  at(spots: Spots): Parameters<Formula>[0] {
    const { mesh } = this;
    const known = new Map<string, Float64Array>();
    const variable = (name: string) => {
      if (!known.has(name)) for (const entry of this.find(name, spots)) known.set(...entry);
      return known.get(name) as Float64Array;
    };
    return { count: spots.members.length * spots.each, dim: mesh.dim, points: placesOf(mesh, spots), variable };
  }

  /** The variable, and those that come with it at no cost. */
  private find(name: string, spots: Spots): [string, Float64Array][] {
    const field = this.field(name);
    if (field) return [[name, field.at(spots)]];
    if (Object.hasOwn(this.parameters, name))
      return [[name, new Float64Array(spots.members.length * spots.each).fill(this.parameters[name])]];
    this.holders ??= this.findHolders?.();
    const jets = jetsOf(Object.keys(this.fields), this.mesh.dim);
    const owner = jets.find((jet) => jet.name === name)?.field;
    if (!owner) return [[name, (this.holders as Holders).normal(spots, normalAxis(name))]];
    const gradient = this.gradient(this.field(owner) as Field, spots);
    return jets.flatMap(({ name, field, axis }) =>
      field === owner && axis !== undefined ? [[name, gradient[axis]]] : [],
    );
  }

  /** On a boundary it is the mean of its values in the cells on either side. */
  private gradient(field: Field, spots: Spots): Float64Array[] {
    const { holders } = this;
    if (!holders) return field.gradientAt(spots);
    const inside = holders.lift(spots);
    const { each, members } = spots;
    return field.gradientAt(inside).map((values) => {
      const means = new Float64Array(members.length * each);
      for (const [k, owner] of inside.owners.entries()) {
        const sides = holders.of(members[owner]).length;
        for (let q = 0; q < each; q++) means[owner * each + q] += values[k * each + q] / sides;
      }
      return means;
    });
  }
}
