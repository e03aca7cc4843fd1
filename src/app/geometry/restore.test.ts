import { expect, test } from "vitest";
import { buildMesh } from "../../problem/build-mesh.ts";
import { fitToMesh } from "../model/fit.ts";
import { setIn } from "../model/paths.ts";
import { extruded, flattened } from "./extruded.ts";
import { restored } from "./restore.ts";

const sides = ["left", "right", "bottom", "top"];
const plate = { type: "shapes", size: 0.5, shapes: [{ shape: "rectangle", min: [0, 0], max: [1, 1], sides }] };
const labels = [
  { label: 2001, name: "lid" },
  { label: 9, of: ["left"], where: "z > 1" },
  { name: "pin", at: [0, 0, 1] },
];
const body = {
  version: 1,
  mesh: { ...plate, extrude: { to: 2, layers: 2 }, labels },
  steps: [
    {
      solve: ["ux", "uy", "uz"],
      equations: [{ operator: { elasticity: { E: 1, nu: 0.3 } }, f: [0, 0, -1] }],
      boundary: [
        { labels: ["z-min cap", "left"], dirichlet: [0, 0, 1] },
        { labels: ["right"], robin: { g: [1, 2, 3] } },
        { labels: ["lid", 9], robin: { g: [0, 0, 5] } },
      ],
    },
  ],
};

/** The problem after a switch to `spec`, an edit, and the switch back. */
async function thereAndBack(before, spec, change, sameLabels) {
  const [mesh, other] = [await buildMesh(before.mesh), await buildMesh(spec)];
  const away = change(fitToMesh({ ...before, mesh: spec }, other).problem);
  return restored(
    fitToMesh({ ...away, mesh: before.mesh }, mesh).problem,
    mesh,
    { problem: before, other },
    sameLabels,
  );
}

test("an extrusion that is switched off and on is all that it was", async () => {
  expect(flattened(body.mesh).labels).toEqual([{ name: "pin", at: [0, 0] }]);
  expect(extruded({ ...flattened(body.mesh), size: 1 }, 7, body.mesh)).toEqual({ ...body.mesh, size: 1 });
  expect(await thereAndBack(body, flattened(body.mesh), (flat) => flat, true)).toEqual(body);
});

test("what was edited while it was off stays", async () => {
  const stiffer = (problem) => setIn(problem, ["steps", 0, "equations", 0, "operator", "elasticity", "E"], 8);
  const pulled = (problem, g) => setIn(problem, ["steps", 0, "boundary", 1, "robin", "g"], g);
  const back = await thereAndBack(body, flattened(body.mesh), (flat) => stiffer(pulled(flat, [4, 0])), true);
  expect(back).toEqual(stiffer(pulled(body, [4, 0, 0])));
});

test("another kind of mesh and back keeps the regions' equations and the conditions", async () => {
  const core = { shape: "disk", role: "inclusion", center: [0.5, 0.5], radius: 0.2, region: 2 };
  const equations = [
    { operator: { A: 1 }, regions: [1] },
    { operator: { A: 5 }, regions: [2] },
  ];
  const steps = [{ solve: ["u"], equations, boundary: [{ labels: ["left"], dirichlet: 1 }] }];
  const before = { version: 1, mesh: { ...plate, shapes: [...plate.shapes, core] }, steps };
  const heated = (problem) => setIn(problem, ["steps", 0, "equations", 0, "f"], 3);
  const edit = (box) => setIn(heated(box), ["steps", 0, "boundary"], [{ labels: [3], dirichlet: 7 }]);
  expect(await thereAndBack(before, { type: "box", cells: [2, 2] }, edit, false)).toEqual(heated(before));
});

test("caps are named apart from the walls, unless the file gives them a wall's label", async () => {
  const namesWith = async (extrude, shapes = plate.shapes) =>
    (await buildMesh({ ...plate, shapes, extrude })).parts
      .filter(({ dimension }) => dimension === 2)
      .map(({ label, name }) => `${label} ${name}`);
  expect((await namesWith({ to: 1 })).slice(2)).toEqual(["3 bottom", "4 top", "1001 z-min cap", "2001 z-max cap"]);
  expect((await namesWith({ to: 1, bottom: "bottom", top: "lid" })).slice(2)).toEqual([
    "3 bottom",
    "4 top",
    "2001 lid",
  ]);
  const core = { shape: "disk", role: "inclusion", center: [0.5, 0.5], radius: 0.2, regionName: "core" };
  expect((await namesWith({ to: 1, bottom: 7 }, [...plate.shapes, core])).slice(5)).toEqual([
    "7 z-min cap",
    "2001 z-max cap of region 1",
    "2002 z-max cap of core",
  ]);
});
