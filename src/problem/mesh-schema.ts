import { z } from "zod";
import { datum, label } from "./datum-schema.ts";

const number = z
  .int()
  .min(0)
  .max(2 ** 31 - 1);
const name = z.string().min(1).max(100);
const point = z.array(datum).length(2, "Expected two coordinates.");

const tag = z.union(
  [number, name, z.strictObject({ label: number.optional(), name: name.optional() })],
  'Expected a label\'s number, its name, or {"label", "name"}.',
);

const everyShape = {
  role: z.enum(["region", "hole", "inclusion"]).optional(),
  label: number.optional(),
  name: name.optional(),
  sides: z.array(tag.nullable()).min(1).optional(),
  region: number.optional(),
  regionName: name.optional(),
  size: datum.optional(),
};

const segment = z
  .strictObject({ to: point, arc: datum.optional(), through: point.optional() })
  .refine(({ arc, through }) => arc === undefined || !through, 'An arc has either "arc" or "through", not both.');

const shape = z.discriminatedUnion("shape", [
  z.strictObject({ shape: z.literal("rectangle"), min: point, max: point, rotation: datum.optional(), ...everyShape }),
  z.strictObject({ shape: z.literal("disk"), center: point.optional(), radius: datum, ...everyShape }),
  z.strictObject({
    shape: z.literal("ellipse"),
    center: point.optional(),
    radii: point,
    rotation: datum.optional(),
    ...everyShape,
  }),
  z.strictObject({ shape: z.literal("polygon"), points: z.array(point).min(3), ...everyShape }),
  z.strictObject({ shape: z.literal("path"), start: point, segments: z.array(segment).min(1), ...everyShape }),
]);

const cap = z.union([number, name, z.record(z.string(), tag)], "Expected a label, or one for each region.");

const extrusion = z.strictObject({
  from: datum.optional(),
  to: datum,
  layers: datum.optional(),
  bottom: cap.optional(),
  top: cap.optional(),
});

const labelRule = z
  .strictObject({
    label: number.optional(),
    name: name.optional(),
    dimension: z.int().min(0).optional(),
    where: datum.optional(),
    of: z.array(label).min(1).optional(),
    interior: z.boolean().optional(),
    at: z.array(datum).min(1).optional(),
  })
  .refine(({ label, name }) => label !== undefined || name !== undefined, 'Expected a "label", a "name" or both.')
  .refine(
    ({ at, where, of }) => !at || (where === undefined && !of),
    '"at" labels one node, so it goes with neither "where" nor "of".',
  );

/** Applied in this order, whatever made the mesh. */
const everyMesh = {
  extrude: extrusion.optional(),
  refine: datum.optional(),
  labels: z.array(labelRule).optional(),
  adapted: z
    .array(z.strictObject({ cells: z.int().min(1), marked: z.string(), portable: z.literal(true).optional() }))
    .max(1000)
    .optional(),
};

/** Merges the nodes that coincide, before all of the above. */
const join = z.boolean().optional();

export const meshSchema = z.discriminatedUnion("type", [
  z.strictObject({
    type: z.literal("box"),
    cells: z.array(datum).min(1),
    min: z.array(datum).optional(),
    max: z.array(datum).optional(),
    map: z.array(datum).optional(),
    join,
    ...everyMesh,
  }),
  z.strictObject({
    type: z.literal("shapes"),
    // With none it is a blank canvas, which can be saved and shared, though not meshed.
    shapes: z.array(shape),
    size: datum.optional(),
    circleSegments: datum.optional(),
    ...everyMesh,
  }),
  z.strictObject({
    type: z.literal("sphere"),
    center: z.array(datum).length(3, "Expected three coordinates.").optional(),
    radius: datum.optional(),
    size: datum.optional(),
    ...everyMesh,
  }),
  z.strictObject({ type: z.literal("file"), path: z.string(), join, ...everyMesh }),
  z.strictObject({ type: z.literal("embedded"), name: z.string().optional(), data: z.string(), join, ...everyMesh }),
]);

/** The keys of a mesh under which text is a name or data, and not an expression. */
export const LITERAL_KEYS: ReadonlySet<string> = new Set(
  "type shape role path data label name regionName sides of bottom top adapted".split(" "),
);

export type MeshSpec = z.infer<typeof meshSchema>;
export type ShapesSpec = Extract<MeshSpec, { type: "shapes" }>;
export type ShapeSpec = z.infer<typeof shape>;

export const isBlank = (spec: MeshSpec): boolean => spec.type === "shapes" && spec.shapes.length === 0;

export type LabelRuleSpec = z.infer<typeof labelRule>;
