import { describe, expect, it } from "vitest";
import {
  assemble,
  backwardError,
  convection,
  elasticity,
  fromEntries,
  gridMesh,
  helmholtz,
  laplace,
  mixedFlow,
  multiply,
  randomNumbers,
  rescaled,
} from "../../../test/matrices.ts";
import { pacer } from "../../support/pacer.ts";
import { factorize, SingularMatrixError } from "./factorize.ts";

const onLeft = (x) => x[0] === 0;
const pressureOnLeft = (x, p) => p === 0 && x[0] === 0;
const nowhere = () => false;
const square = gridMesh([30, 30]);
const meshes = { "1D": gridMesh([200]), "2D": square, "3D": gridMesh([7, 7, 7]) };

/** Solves for a known x with entries near `size(i)`, and measures the largest relative error among them. */
async function recover(matrix, options = {}, size = () => 1) {
  const random = randomNumbers(1);
  const exact = new Float64Array(matrix.start.length - 1).map((_, i) => (0.5 + random()) * size(i));
  const b = multiply(matrix, exact);
  const x = new Float64Array(b.length);
  const factors = await factorize(matrix, options);
  factors.solve(b, x);
  const error = x.reduce((most, value, i) => Math.max(most, Math.abs(value / exact[i] - 1)), 0);
  return { factors, error, backward: backwardError(matrix, x, b) };
}

describe("finite element systems", () => {
  it("gives -u'' = 1 its exact nodal values, by the band method", async () => {
    const n = 1000;
    const factors = await factorize(assemble(gridMesh([n]), 1, laplace, (x) => x[0] === 0 || x[0] === 1));
    const u = new Float64Array(n + 1).fill(1 / n, 1, n);
    factors.solve(u, u);
    expect(factors.method).toBe("band LU");
    for (let i = 0; i <= n; i++) expect(u[i]).toBeCloseTo(((i / n) * (1 - i / n)) / 2, 11);
  });

  it("extends linear Dirichlet data linearly, by the symmetric method although the columns were kept", async () => {
    const onBoundary = (x) => x.some((value) => value === 0 || value === 1);
    const points = Array.from({ length: 31 * 31 }, (_, i) => [square.points[2 * i], square.points[2 * i + 1]]);
    const linear = ([x, y]) => 1 + 2 * x - 3 * y;
    const factors = await factorize(assemble(square, 1, (...cell) => 1e12 * laplace(...cell), onBoundary));
    const u = Float64Array.from(points, (x) => (onBoundary(x) ? linear(x) : 0));
    factors.solve(u, u);
    expect(factors.method).toBe("multifrontal LDLᵀ");
    for (const [i, x] of points.entries()) expect(u[i]).toBeCloseTo(linear(x), 12);
  });

  describe.each(Object.entries(meshes))("in %s", (_, mesh) => {
    const { dim } = mesh;
    it.each([
      ["Poisson's equation", 1, laplace, onLeft],
      ["Helmholtz's equation", 1, helmholtz(25), onLeft],
      ["convection with next to no diffusion", 1, convection(1e-12), (x) => x[0] === 0 || x[1] === 0],
      ["elasticity of steel", dim, elasticity(1.2e11, 8e10), onLeft],
      ["mixed flow", dim + 1, mixedFlow(() => 1), pressureOnLeft],
    ])("solves %s with and without coordinates and symmetry", async (_name, blockSize, form, fixed) => {
      const matrix = assemble(mesh, blockSize, form, fixed);
      for (const options of [{ blockSize, coordinates: mesh }, { blockSize, symmetric: false }, { symmetric: true }]) {
        const { error, backward } = await recover({ ...matrix, columns: matrix.columns.slice() }, options);
        expect(backward).toBeLessThan(1e-10);
        expect(error).toBeLessThan(1e-8);
      }
    });

    it.each([0, 1e-12])("solves mixed flow with storage %s alike in any units", async (storage) => {
      const blockSize = dim + 1;
      const matrix = assemble(
        mesh,
        blockSize,
        mixedFlow(() => 1, storage),
        pressureOnLeft,
      );
      for (const [equation, unknown] of [
        [1e15, 1e15],
        [1e-15, 1e-15],
        [1e12, 1e-9],
        [1, 1e20],
      ]) {
        const unit = (i) => (i % blockSize ? unknown : 1);
        const scaled = rescaled(matrix, (i) => (i % blockSize ? equation : 1), unit);
        const { error, factors } = await recover(scaled, { blockSize }, (i) => 1 / unit(i));
        expect(error).toBeLessThan(1e-10);
        expect(factors.conditionEstimate()).toBeLessThan(1e6);
      }
    });
  });

  it("solves a problem whose coefficient jumps by 1e15 between regions", async () => {
    const form = (...cell) => (cell[5][0] < 0.5 ? 1e6 : 1e-9) * convection(0.01)(...cell);
    const { error, factors } = await recover(assemble(square, 1, form, onLeft));
    expect(error).toBeLessThan(1e-10);
    expect(factors.conditionEstimate()).toBeLessThan(1e6);
  });

  it("solves a system in which each equation holds only the other component", async () => {
    const form = (p, q, ...cell) => (p === q ? 0 : (p ? 1e12 : 1e-9) * laplace(p, q, ...cell));
    expect((await recover(assemble(square, 2, form, onLeft), { blockSize: 2 })).error).toBeLessThan(1e-10);
  });

  it("turns to LU when a symmetric matrix needs pivoting", async () => {
    // This wave number cancels the diagonal: 4 - k² h² / 2 = 0.
    const { factors, error } = await recover(assemble(square, 1, helmholtz(30 * Math.sqrt(8)), onLeft));
    expect(factors.method).toBe("multifrontal LU");
    expect(error).toBeLessThan(1e-9);
  });
});

describe("inertia", () => {
  /** Each of an n × n grid's inner nodes has 4 − shift on the diagonal, and −1 for its neighbours. */
  function fivePoint(n, shift) {
    const row = (i) => [
      [i, i, 4 - shift],
      ...[i % n > 0 ? i - 1 : -1, i - n].flatMap((j) =>
        j < 0
          ? []
          : [
              [i, j, -1],
              [j, i, -1],
            ],
      ),
    ];
    return fromEntries(n * n, Array.from({ length: n * n }, (_, i) => row(i)).flat());
  }

  it.each([0, 0.05, 1.001, 2.0000001, 3.3, 7.9])(
    "counts the five-point Laplacian's eigenvalues below %s",
    async (shift) => {
      const n = 30;
      const line = Array.from({ length: n }, (_, k) => 2 - 2 * Math.cos(((k + 1) * Math.PI) / (n + 1)));
      const { factors, backward } = await recover(fivePoint(n, shift), { inertia: true });
      expect(factors.negatives).toBe(line.flatMap((a) => line.filter((b) => a + b < shift)).length);
      expect(backward).toBeLessThan(1e-11);
    },
  );

  it("counts one for each constraint, whose pivots must wait, and on a line too", async () => {
    const n = 400;
    const couple = (i, j, value) => [
      [i, j, value],
      [j, i, value],
    ];
    const link = (i) => [
      ...couple(2 * i + 1, 2 * i + 1, 1),
      ...couple(2 * i, 2 * i + 1, 3),
      ...(i ? couple(2 * i, 2 * i - 1, -1) : []),
    ];
    const matrix = fromEntries(2 * n, Array.from({ length: n }, (_, i) => link(i)).flat());
    const { factors, error } = await recover(matrix, { inertia: true });
    expect(factors.negatives).toBe(n);
    expect(error).toBeLessThan(1e-12);
  });
});

describe("other matrices", () => {
  it.each([laplace, convection(0.1)])("solves several right-hand sides at once as it does each alone", async (form) => {
    const factors = await factorize(assemble(meshes["3D"], 1, form, onLeft));
    const random = randomNumbers(3);
    const together = [0, 1, 2].map(() => Float64Array.from({ length: 8 ** 3 }, random));
    const alone = together.map((b) => b.slice());
    for (const b of alone) factors.solve(b, b);
    factors.solveAll(together);
    for (const [k, x] of together.entries())
      expect(Math.max(...x.map((v, i) => Math.abs(v / alone[k][i] - 1)))).toBeLessThan(1e-11);
  });

  /** A permutation with entries of at least 1, plus less than 1/2 in each row: ‖A⁻¹‖∞ ≤ 2, whatever the diagonal. */
  function shuffledDominant(n, extra, random) {
    const partner = Array.from({ length: n }, (_, i) => i);
    for (let i = n - 1; i > 0; i--) {
      const j = Math.floor(random() * (i + 1));
      [partner[i], partner[j]] = [partner[j], partner[i]];
    }
    const small = (i) => [i, Math.floor(random() * n), (random() - 0.5) / extra];
    const row = (j, i) => [
      [i, j, (random() < 0.5 ? -1 : 1) * (1 + random())],
      ...Array.from({ length: extra }, () => small(i)),
    ];
    return fromEntries(n, partner.flatMap(row));
  }

  it("solves random matrices of every small size, with pivots off the diagonal", async () => {
    const random = randomNumbers(7);
    for (let n = 1; n <= 260; n++) {
      const blockSize = [4, 3, 2, 1].find((size) => n % size === 0);
      const { error } = await recover(shuffledDominant(n, n % 5, random), { blockSize });
      expect(error, `size ${n}`).toBeLessThan(1e-9);
    }
  });

  it("solves random saddle points with scattered constraints", async () => {
    const random = randomNumbers(8);
    for (const n of [2, 5, 40, 300, 900]) {
      const entries = [];
      const couple = (i, j, value) => entries.push([i, j, value], [j, i, value]);
      const constraints = n >> 1;
      for (let i = 0; i < n; i++) {
        couple(constraints + i, constraints + i, 2);
        couple(constraints + i, constraints + ((i * 7 + 1) % n), random() - 0.5);
      }
      for (let c = 0; c < constraints; c++) {
        couple(c, constraints + 2 * c, 1 + random());
        couple(c, constraints + Math.floor(random() * n), random() - 0.5);
      }
      const unit = Array.from({ length: n + constraints }, () => 10 ** (24 * random() - 12));
      const matrix = rescaled(
        fromEntries(unit.length, entries),
        (i) => unit[i],
        (j) => unit[j],
      );
      expect((await recover(matrix, {}, (i) => 1 / unit[i])).error, `size ${n}`).toBeLessThan(1e-10);
    }
  });

  it("solves dense matrices of sizes around the kernels' tiles and panels", async () => {
    const random = randomNumbers(9);
    for (const n of [6, 7, 8, 9, 15, 16, 17, 47, 48, 49, 50, 51, 97, 203]) {
      const entries = Array.from({ length: n * n }, (_, k) => [k % n, Math.floor(k / n), random() - 0.5]);
      const mirrored = entries.flatMap(([i, j, value]) => [
        [i, j, value],
        [j, i, i === j ? n : value],
      ]);
      const general = await recover(fromEntries(n, entries));
      const definite = await recover(fromEntries(n, mirrored));
      expect(general.backward, `size ${n}`).toBeLessThan(1e-13);
      expect(definite.error, `size ${n}`).toBeLessThan(1e-13);
      expect([general.factors.entries, definite.factors.entries]).toEqual([n * (n + 1), (n * (n + 1)) / 2]);
    }
  });

  it("solves a graph in pieces: two grids and lone nodes, interleaved", async () => {
    const { start, columns, values } = assemble(square, 1, convection(0.1), onLeft);
    const entries = [];
    for (let i = 0; i + 1 < start.length; i++) {
      entries.push([3 * i + 2, 3 * i + 2, -5]);
      for (let k = start[i]; k < start[i + 1]; k++) {
        entries.push([3 * i, 3 * columns[k], values[k]], [3 * i + 1, 3 * columns[k] + 1, 2 * values[k]]);
      }
    }
    expect((await recover(fromEntries(3 * (start.length - 1), entries))).error).toBeLessThan(1e-11);
  });

  it("solves a shuffled ring by the band method", async () => {
    const node = (i) => (i * 37) % 101;
    const entries = Array.from({ length: 101 }, (_, i) => [
      [node(i), node(i + 1), 2],
      [node(i + 1), node(i), -1],
    ]);
    const { factors, error } = await recover(fromEntries(101, entries.flat()));
    expect(factors.method).toBe("band LU");
    expect(error).toBeLessThan(1e-13);
  });

  it("accepts a matrix with no rows", async () => {
    const { factors } = await recover(fromEntries(0, []));
    expect([factors.entries, factors.conditionEstimate()]).toEqual([0, 1]);
  });
});

describe("refusals", () => {
  const poisson = assemble(square, 1, laplace, onLeft);
  const without = (unknown) => (i) => (i === unknown ? 0 : 1);

  it("names the unknown of an empty row or column", async () => {
    for (const matrix of [rescaled(poisson, without(100), () => 1), rescaled(poisson, () => 1, without(100))]) {
      const error = await factorize(matrix).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(SingularMatrixError);
      expect(error).toMatchObject({ code: "singular", unknown: 100 });
    }
  });

  it.each([3, 20])("names one of two unknowns with equal equations, beside %s sound ones", async (n) => {
    const sound = Array.from({ length: n * n }, (_, k) => [k % n, Math.floor(k / n), k % (n + 1) ? 1 : 2 * n]);
    const twins = [n, n + 1].flatMap((i) => [
      [i, n, 1],
      [i, n + 1, 1],
    ]);
    const error = await factorize(fromEntries(n + 2, [...sound, ...twins])).catch((thrown) => thrown);
    expect([n, n + 1]).toContain(error.unknown);
  });

  it.each([
    ["a Neumann problem on a line", meshes["1D"], 1, laplace, nowhere],
    ["a Neumann problem with convection", square, 1, convection(0.1), nowhere],
    ["a Neumann problem in 3D", meshes["3D"], 1, laplace, nowhere],
    ["a plate that can turn about a pin", square, 2, elasticity(1e11, 1e11), (x) => x[0] === 0.5 && x[1] === 0.5],
  ])("shows that %s is singular, by a pivot or by the estimate", async (_, mesh, blockSize, form, fixed) => {
    const condition = await factorize(assemble(mesh, blockSize, form, fixed), { blockSize }).then(
      (factors) => factors.conditionEstimate(),
      (error) => (error instanceof SingularMatrixError ? Infinity : 0),
    );
    expect(condition).toBeGreaterThan(1e16);
  });

  it("refuses coefficients that are not finite", async () => {
    await expect(
      factorize(
        rescaled(
          poisson,
          (i) => (i === 50 ? NaN : 1),
          () => 1,
        ),
      ),
    ).rejects.toThrow(/unknown 50.*finite/);
  });

  it.each(["1D", "2D"])("refuses factors that pass the memory limit in %s", async (name) => {
    const matrix = assemble(meshes[name], 1, laplace, onLeft);
    const bytes = 8 * (await factorize(matrix)).entries;
    await expect(factorize(matrix, { memoryLimit: bytes - 1 })).rejects.toMatchObject({ code: "limit" });
    expect((await recover(matrix, { memoryLimit: 2 * bytes })).error).toBeLessThan(1e-10);
  });
});

describe("a long session", () => {
  const cube = assemble(gridMesh([11, 11, 11]), 1, convection(0.01), onLeft);

  it("can be aborted at every pause, and works afterwards", async () => {
    let aborted = 0;
    for (let finished = false; !finished; ) {
      const controller = new AbortController();
      const check = pacer(controller.signal);
      let pauses = 0;
      const pace = () => {
        if (pauses++ === aborted) controller.abort("stop");
        return check();
      };
      const outcome = await recover({ ...cube, columns: cube.columns.slice() }, { pace }).catch((reason) => reason);
      finished = outcome !== "stop";
      if (finished) expect(outcome.error).toBeLessThan(1e-11);
      else aborted++;
    }
    expect(aborted).toBeGreaterThan(4);
  });

  it("keeps factorizations apart that run and live at the same time, and leaves their inputs alone", async () => {
    const matrices = [
      cube,
      rescaled(
        cube,
        () => 3,
        (j) => 1 + (j % 3),
      ),
      assemble(square, 1, laplace, onLeft),
    ];
    const before = matrices.map((matrix) => matrix.values.slice());
    const all = await Promise.all(matrices.map((matrix) => factorize(matrix)));
    for (const [k, matrix] of matrices.entries()) {
      const b = new Float64Array(matrix.start.length - 1).fill(1);
      const x = new Float64Array(b.length);
      all[k].solve(b, x);
      expect(backwardError(matrix, x, b)).toBeLessThan(1e-12);
      expect(matrix.values).toEqual(before[k]);
    }
  });
});
