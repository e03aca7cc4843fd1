import fc from "fast-check";
import { expect, it } from "vitest";
import { Arena, OutOfRoom } from "./arena.ts";

it("never gives out memory that is in use, and gives out again what has been freed", async () => {
  const arena = await Arena.create(2 ** 20);
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -300, max: 500 }), { maxLength: 60, size: "max" }), (moves) => {
      arena.clear();
      const bottom = arena.allocate(Float64Array, 0).byteOffset;
      const live = [];
      for (const [mark, move] of moves.entries()) {
        if (move >= 0) live.push({ mark, array: arena.filled(Float64Array, move, mark) });
        else if (live.length > 0) arena.free(live.splice(-move % live.length, 1)[0].array);
      }
      expect(live.every(({ mark, array }) => array.every((value) => value === mark))).toBe(true);
      arena.free(...live.map(({ array }) => array));
      expect(arena.allocate(Float64Array, 100_000).byteOffset).toBe(bottom);
    }),
  );
});

it("refuses what does not fit, as a limit", async () => {
  const arena = await Arena.create(2 ** 20);
  expect(() => arena.allocate(Float64Array, 2 ** 18)).toThrow(OutOfRoom);
  expect((await arena.larger()).allocate(Float64Array, 2 ** 18)).toHaveLength(2 ** 18);
});
