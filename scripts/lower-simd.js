// Rewrites WebAssembly text so that each pair of f64 becomes two numbers, which JavaScript can hold. The module must be
// flat, as Binaryen's pass of that name leaves it: every operand is a constant or a local, and every result gets a new
// local. Lanes are then independent statements that give the same bits as SIMD does.

/** Nested lists of words. */
function parse(text) {
  const open = [[]];
  for (const [token] of text.matchAll(/"(?:[^"\\]|\\.)*"|[()]|[^\s()]+/g)) {
    if (token === "(") open.push([]);
    else if (token === ")") open.at(-2).push(open.pop());
    else open.at(-1).push(token);
  }
  return open[0][0];
}

const print = (node) => (Array.isArray(node) ? `(${node.map(print).join(" ")})` : node);

const LANES = [0, 1];
const ZERO = ["f64.const", "0"];

/** An instruction's immediate numbers, its offset in memory, and its operands. */
function partsOf([name, ...rest]) {
  const words = rest.filter((part) => !Array.isArray(part));
  const offset = Number(words.find((word) => word.startsWith("offset="))?.slice("offset=".length) ?? 0);
  const numbers = words.map(Number).filter((number) => !Number.isNaN(number));
  return { name, offset, numbers, operands: rest.filter(Array.isArray) };
}

const load = ({ offset, operands }, k = 0) => ["f64.load", `offset=${offset + 8 * k}`, operands[0]];

/** b where the comparison of a with b holds, else a. */
const unless = (comparison, [a, b], k) => ["select", lane(b, k), lane(a, k), [comparison, lane(a, k), lane(b, k)]];

const eachLane = ({ name, operands }, k) => [name.replace("x2", ""), ...operands.map((operand) => lane(operand, k))];

/** Lane k of each instruction that gives a pair. */
const PAIRS = {
  "v128.const": ({ numbers }, k) => ["f64.const", String(new Float64Array(Uint32Array.from(numbers).buffer)[k])],
  "v128.load": load,
  "v128.load64_splat": (parts) => load(parts),
  "v128.load64_zero": (parts, k) => (k === 0 ? load(parts) : ZERO),
  "v128.load64_lane": (parts, k) => (k === parts.numbers[0] ? load(parts) : lane(parts.operands[1], k)),
  "f64x2.splat": ({ operands }) => operands[0],
  "f64x2.replace_lane": ({ numbers, operands }, k) => (k === numbers[0] ? operands[1] : lane(operands[0], k)),
  "i8x16.shuffle": ({ numbers, operands }, k) => lane(operands[numbers[8 * k] >> 4], (numbers[8 * k] >> 3) & 1),
  "f64x2.pmax": ({ operands }, k) => unless("f64.lt", operands, k),
  "f64x2.pmin": ({ operands }, k) => unless("f64.gt", operands, k),
  select: ({ operands }, k) => ["select", lane(operands.at(-3), k), lane(operands.at(-2), k), operands.at(-1)],
  ...Object.fromEntries(["add", "sub", "mul", "div", "abs", "neg", "sqrt"].map((name) => [`f64x2.${name}`, eachLane])),
};

function lane(node, k) {
  if (node[0] === "local.get") return ["local.get", `${node[1]}.${k}`];
  if (!Object.hasOwn(PAIRS, node[0])) throw new Error(`${node[0]} has no translation in scripts/lower-simd.js.`);
  return PAIRS[node[0]](partsOf(node), k);
}

/** What takes the place of a node. `pairs` gathers the locals of its function that hold one. */
function lower(node, pairs) {
  if (!Array.isArray(node)) return [node];
  const [name, local, value] = node;
  if (name === "local" && value === "v128") {
    pairs.add(local);
    return LANES.map((k) => ["local", `${local}.${k}`, "f64"]);
  }
  if (name === "drop" && pairs.has(local[1])) return [];
  if (name === "local.set" && pairs.has(local)) return LANES.map((k) => [name, `${local}.${k}`, lane(value, k)]);
  const { offset, numbers, operands } = partsOf(node);
  const store = (k, at) => ["f64.store", `offset=${at}`, operands[0], lane(operands[1], k)];
  if (name === "v128.store") return LANES.map((k) => store(k, offset + 8 * k));
  if (name === "v128.store64_lane") return [store(numbers[0], offset)];
  if (name === "f64x2.extract_lane") return [lane(operands[0], numbers[0])];
  const inner = name === "func" ? new Set() : pairs;
  return [node.flatMap((child) => lower(child, inner))];
}

export const lowerSimd = (text) => print(lower(parse(text), new Set())[0]);
