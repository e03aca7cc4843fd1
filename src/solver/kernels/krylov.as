// AssemblyScript: the vector operations of conjugate gradients. SIMD takes the numbers in pairs, and a plain loop what
// is left.

import { block, real, setReal } from "./arrays";

@inline function two(x: usize, i: usize): v128 {
  return v128.load(block(x, i, 1));
}

export function dot(x: usize, y: usize, n: usize): f64 {
  let i: usize = 0;
  let even = f64x2.splat(0), odd = even;
  for (; i + 4 <= n; i += 4) {
    even = f64x2.add(even, f64x2.mul(two(x, i), two(y, i)));
    odd = f64x2.add(odd, f64x2.mul(two(x, i + 2), two(y, i + 2)));
  }
  even = f64x2.add(even, odd);
  let sum = f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
  for (; i < n; i++) sum += real(x, i) * real(y, i);
  return sum;
}

export function combine(y: usize, alpha: f64, beta: f64, x: usize, n: usize): void {
  let i: usize = 0;
  const a = f64x2.splat(alpha), b = f64x2.splat(beta);
  for (; i + 2 <= n; i += 2) v128.store(block(y, i, 1), f64x2.add(f64x2.mul(a, two(y, i)), f64x2.mul(b, two(x, i))));
  for (; i < n; i++) setReal(y, i, alpha * real(y, i) + beta * real(x, i));
}

export function multiplyEntries(y: usize, a: usize, x: usize, n: usize): void {
  let i: usize = 0;
  for (; i + 2 <= n; i += 2) v128.store(block(y, i, 1), f64x2.mul(two(a, i), two(x, i)));
  for (; i < n; i++) setReal(y, i, real(a, i) * real(x, i));
}
