import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readMesh } from "../src/mesh/formats/read.ts";
import { type Mesh, simplexCount } from "../src/mesh/mesh.ts";
import { cellAngles, cellQuality } from "../src/mesh/quality.ts";
import { refineUniformly } from "../src/mesh/refine/uniform.ts";
import { shapesMesh } from "../src/mesh/shapes/mesher.ts";
import type { Shape } from "../src/mesh/shapes/shape.ts";
import { atMost, type Row } from "./row.ts";
import { inFolder } from "./run-freefem.ts";

const CONDENSER: Shape[] = [
  { shape: "disk", radius: 5 },
  { shape: "rectangle", role: "hole", min: [-2, -3], max: [-1, 3] },
  { shape: "rectangle", role: "hole", min: [1, -3], max: [2, 3] },
];

const GEOMETRY = `SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 5}; Rectangle(2) = {-2, -3, 0, 1, 6}; Rectangle(3) = {1, -3, 0, 1, 6};
BooleanDifference(4) = {Surface{1}; Delete;}{Surface{2, 3}; Delete;};
`;

/** The edge of this many equilateral triangles that fill the condenser. */
const sizeFor = (triangles: number) => Math.sqrt((25 * Math.PI - 12) / ((triangles * Math.sqrt(3)) / 4));

/** The least processor time of some runs. */
async function timed<T>(runs: number, work: () => T | Promise<T>): Promise<{ result: T; seconds: number }> {
  const start = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(start);
  const others = runs > 1 ? (await timed(runs - 1, work)).seconds : Infinity;
  return { result, seconds: Math.min((user + system) / 1e6, others) };
}

/** Gmsh's default algorithm, timed by its own report of the processor time for meshing alone. */
function gmsh(size: number): { file: Uint8Array; seconds: number } | undefined {
  return inFolder((folder) => {
    writeFileSync(join(folder, "condenser.geo"), GEOMETRY);
    const flags = ["condenser.geo", "-2", "-clmin", String(size), "-clmax", String(size), "-o", "condenser.msh"];
    const { status, stdout } = spawnSync("gmsh", flags, { cwd: folder, encoding: "utf8" });
    if (status !== 0) return undefined;
    const times = [...stdout.matchAll(/Done meshing [12]D \(.*?CPU ([\d.e+-]+) ?s\)/g)].map((match) =>
      Number(match[1]),
    );
    if (times.length !== 2) throw new Error(`gmsh did not report its times:\n${stdout}`);
    return { file: readFileSync(join(folder, "condenser.msh")), seconds: times[0] + times[1] };
  });
}

function figures(mesh: Mesh, seconds: number): string {
  const least = cellAngles(mesh).least.reduce((a, b) => Math.min(a, b));
  const mean = cellQuality(mesh).reduce((a, b) => a + b) / simplexCount(mesh);
  const cells = simplexCount(mesh).toLocaleString("en-US");
  return `${cells} in ${seconds.toFixed(2)} s, least angle ${least.toFixed(1)}°, mean ratio ${mean.toFixed(4)}`;
}

export async function meshBench(): Promise<Row[]> {
  const small = await timed(5, () => shapesMesh({ shapes: CONDENSER, size: sizeFor(1e5) }));
  const large = await timed(2, () => shapesMesh({ shapes: CONDENSER, size: sizeFor(1e6) }));
  const refined = await timed(1, () => refineUniformly(large.result));
  const rows = [
    { measure: "Meshing the condenser, 100,000 triangles", value: figures(small.result, small.seconds) },
    { measure: "Meshing the condenser, a million triangles", value: figures(large.result, large.seconds) },
    atMost("A million triangles against 100,000", large.seconds / small.seconds, 15),
    { measure: "Refining the million uniformly", value: `${refined.seconds.toFixed(2)} s` },
  ];
  const theirs = gmsh(sizeFor(1e6));
  if (!theirs)
    return [...rows, { measure: "A million triangles against gmsh", value: "not measured: gmsh did not run" }];
  const read = await timed(1, () => readMesh(theirs.file));
  return [
    ...rows,
    { measure: "Meshing the million with gmsh", value: figures(read.result, theirs.seconds) },
    atMost("A million triangles against gmsh", large.seconds / theirs.seconds, 2),
    {
      measure: "Reading gmsh's text file",
      value: `${(theirs.file.length / 1e6).toFixed(0)} MB in ${read.seconds.toFixed(2)} s`,
    },
  ];
}
