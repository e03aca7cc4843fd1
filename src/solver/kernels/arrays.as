// AssemblyScript: entry i of the array that starts at a byte address.

@inline export function real(array: usize, i: usize): f64 {
  return load<f64>(array + (i << 3));
}

@inline export function setReal(array: usize, i: usize, value: f64): void {
  store<f64>(array + (i << 3), value);
}

@inline export function addReal(array: usize, i: usize, value: f64): void {
  setReal(array, i, real(array, i) + value);
}

@inline export function index(array: usize, i: usize): usize {
  return load<u32>(array + (i << 2));
}

@inline export function setIndex(array: usize, i: usize, value: usize): void {
  store<u32>(array + (i << 2), value);
}

/** The address of block i, where each holds `size` reals. */
@inline export function block(array: usize, i: usize, size: usize): usize {
  return array + i * (size << 3);
}

/** An index that stands for none: −1 in an Int32Array. */
@inline export const NONE: usize = 0xffffffff;
