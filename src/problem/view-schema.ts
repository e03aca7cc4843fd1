import { z } from "zod";

export const PALETTES = ["viridis", "inferno", "cividis", "gray", "diverging", "cyclic"] as const;

export const EXPRESSION_LENGTH = 2000;

const expression = z.string().max(EXPRESSION_LENGTH);
const point = z.array(z.number()).max(8);
/** `true` takes the vector that suits the problem. */
const vector = z.union([z.boolean(), expression], "Expected true, false or a vector expression.");

const colouring = {
  /** An expression, "@labels" or "@quality". A vector shows its norm. */
  show: expression.optional(),
  palette: z.enum(PALETTES).optional(),
  /** Locks the colour bar. */
  range: z.tuple([z.number(), z.number()]).optional(),
  log: z.boolean().optional(),
};

/** What the viewer shows. It never changes the solution, and a key that does not fit the problem is ignored. */
export const viewSchema = z.strictObject({
  ...colouring,
  /** A second picture, which shares everything but its colouring. */
  beside: z.strictObject(colouring).optional(),

  edges: z.boolean().optional(),
  boundaries: z.boolean().optional(),
  axes: z.boolean().optional(),
  /** A number is roughly how many. */
  contours: z.union([z.boolean(), z.int().min(1).max(100)], "Expected true, false or 1 to 100.").optional(),
  height: z.boolean().optional(),
  /** Shows an axisymmetric body whole, but for a quarter that is cut away. */
  revolve: z.boolean().optional(),
  /** Repeats a periodic cell. */
  tile: z.boolean().optional(),
  /** Plays complex fields through their period. */
  wave: z.boolean().optional(),
  /** Removes the side that `normal` points to. `at` runs from 0 to 1 across the mesh along it. */
  cut: z
    .strictObject({
      normal: z.tuple([z.number(), z.number(), z.number()]).optional(),
      at: z.number().min(0).max(1).optional(),
    })
    .optional(),
  isosurfaces: z
    .union([z.boolean(), z.array(z.number()).max(20)], "Expected true, false or up to 20 values.")
    .optional(),
  /** Boundary labels that a 3D picture leaves out. */
  hide: z.array(z.int()).optional(),
  /** The values of x4, x5, … */
  slice: point.optional(),
  arrows: vector.optional(),
  streamlines: vector.optional(),
  deform: vector.optional(),
  /** Magnification of `deform`. */
  scale: z.number().min(0).optional(),

  /** In a run or a vibration, fits the colour bar to each frame. Otherwise it holds still. */
  rescale: z.boolean().optional(),
  /** Of playing, as a multiple of the usual. */
  speed: z.number().min(0.01).max(100).optional(),
  /** Drags paint into a run with no end. `size` is the radius, in half diagonals of the mesh. */
  brush: z
    .strictObject({
      field: expression.optional(),
      value: z.number().optional(),
      size: z.number().positive().max(2).optional(),
    })
    .optional(),
  /** The mode that is shown, counted from 1. */
  mode: z.int().min(1).optional(),
  /** Draws where a mode is zero. */
  nodal: z.boolean().optional(),

  /** The ends of the line plot. */
  line: z.tuple([point, point]).optional(),
  /** Clicks pick nodes and cells, numbered from 1. */
  inspect: z.strictObject({ node: z.int().min(1).optional(), cell: z.int().min(1).optional() }).optional(),
  sparsity: z.boolean().optional(),
  /** What the Check tab integrates over each label, below the balance. */
  integrand: expression.optional(),

  /** Azimuth and elevation in degrees; [0, 0] looks along y with z up. */
  angles: z.tuple([z.number(), z.number().min(-90).max(90)]).optional(),
  /** 1 frames the whole mesh. */
  zoom: z.number().positive().optional(),
  /** From the middle of the mesh to the middle of the picture, in half diagonals of the mesh. */
  pan: z.array(z.number()).max(3).optional(),
});

export type View = z.infer<typeof viewSchema>;
export type Colouring = NonNullable<View["beside"]>;
export type PaletteName = (typeof PALETTES)[number];
