import { type Box, boxMesh } from "../src/mesh/box.ts";
import { inspectCells } from "../src/mesh/defects/inspect.ts";
import { type Mesh, simplexCount } from "../src/mesh/mesh.ts";
import { atMost, type Row } from "./row.ts";

const POLAR = ["x*cos(y)", "x*sin(y)"];
const SLANT = ["x-z", "y+x/3", "x+z+y/5"];

/** Each has k³ times the cells of k = 1. */
const MESHES: Record<string, (k: number) => Box> = {
  "A square": (k) => ({ cells: [250 * k, 250 * k * k] }),
  "A cube": (k) => ({ cells: [28 * k, 28 * k, 28 * k] }),
  "A cube graded as x⁴": (k) => ({ cells: [28 * k, 28 * k, 28 * k], map: ["x^4", "y^4", "z^4"] }),
  "A ring of thin layers, with a seam": (k) => ({
    cells: [1000 * k ** 3, 62],
    min: [1, 0],
    max: [2, "2*pi"],
    map: POLAR,
  }),
  "A torus": (k) => ({
    cells: [250 * k * k, 250 * k],
    max: ["2*pi", "2*pi"],
    map: ["(3+cos(y))*cos(x)", "(3+cos(y))*sin(x)", "sin(y)"],
    join: true,
  }),
  "Slanted strips, all on the boundary": (k) => ({ cells: [1, 6000 * k ** 3], map: ["x", "x+y"] }),
  "Slanted plates, all on the boundary": (k) => ({ cells: [1, 1, 2000 * k ** 3], map: SLANT }),
  "Slanted needles": (k) => ({ cells: [1, 32 * k, 64 * k * k], map: SLANT }),
  "Wedges round one axis": (k) => ({
    cells: [1, 1000 * k ** 3, 1],
    max: [1, "2*pi", 1],
    map: [...POLAR, "z"],
    join: true,
  }),
};

/** Eight times the cells may take this much longer: a logarithm and the cache add to 8, and a quadratic search takes 64. */
const MOST_GROWTH = 16;

/** The least processor time of the whole search, as for a file. Fresh arrays keep the matching of sides in it. */
function searchSeconds(mesh: Mesh): number {
  const times = [0, 1].map(() => {
    const fresh = { ...mesh, simplices: mesh.simplices.map((list) => list.slice()) };
    const start = process.cpuUsage();
    inspectCells(fresh, "file");
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1e6;
  });
  return Math.min(...times);
}

export async function defectsBench(): Promise<Row[]> {
  return Object.entries(MESHES).map(([name, boxOf]) => {
    const small = searchSeconds(boxMesh(boxOf(1)));
    const mesh = boxMesh(boxOf(2));
    const large = searchSeconds(mesh);
    const detail = `${simplexCount(mesh).toLocaleString("en-US")} cells in ${large.toFixed(2)} s`;
    return atMost(`${name}: 8 times the cells`, large / small, MOST_GROWTH, detail);
  });
}
