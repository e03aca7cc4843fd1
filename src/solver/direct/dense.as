// AssemblyScript: the dense kernels of the multifrontal method. Pointers are in bytes. A front is an n × n matrix of
// f64 by columns; of a symmetric front only the lower triangle counts. workspace.ts states each export's contract.

@inline function at(front: usize, n: usize, row: usize, column: usize): usize {
  return front + ((column * n + row) << 3);
}

/** to[i] = factor * from[i]. The ranges may overlap if to <= from. */
@inline function scale(to: usize, from: usize, count: usize, factor: f64): void {
  const f = f64x2.splat(factor);
  const end = to + ((count & ~1) << 3);
  for (; to < end; to += 16, from += 16) v128.store(to, f64x2.mul(f, v128.load(from)));
  if (count & 1) store<f64>(to, factor * load<f64>(from));
}

/** y -= factor * x */
@inline function subtractOne(y: usize, x: usize, count: usize, factor: f64): void {
  const f = f64x2.splat(factor);
  const end = y + ((count & ~1) << 3);
  for (; y < end; y += 16, x += 16) v128.store(y, f64x2.sub(v128.load(y), f64x2.mul(f, v128.load(x))));
  if (count & 1) store<f64>(y, load<f64>(y) - factor * load<f64>(x));
}

/** y -= X w, where X has `count` rows and `width` columns, `stride` bytes apart. */
@inline function subtractColumns(y: usize, x: usize, stride: usize, count: usize, w: usize, width: usize): void {
  const even = (count & ~1) << 3;
  for (; width >= 4; width -= 4, w += 32, x += stride << 2) {
    const w0 = v128.load64_splat(w), w1 = v128.load64_splat(w, 8);
    const w2 = v128.load64_splat(w, 16), w3 = v128.load64_splat(w, 24);
    const x1 = x + stride, x2 = x1 + stride, x3 = x2 + stride;
    for (let i: usize = 0; i < even; i += 16) {
      const a = f64x2.add(f64x2.mul(w0, v128.load(x + i)), f64x2.mul(w1, v128.load(x1 + i)));
      const b = f64x2.add(f64x2.mul(w2, v128.load(x2 + i)), f64x2.mul(w3, v128.load(x3 + i)));
      v128.store(y + i, f64x2.sub(v128.load(y + i), f64x2.add(a, b)));
    }
    if (count & 1) {
      const a = load<f64>(w) * load<f64>(x + even) + load<f64>(w, 8) * load<f64>(x1 + even);
      const b = load<f64>(w, 16) * load<f64>(x2 + even) + load<f64>(w, 24) * load<f64>(x3 + even);
      store<f64>(y + even, load<f64>(y + even) - (a + b));
    }
  }
  for (; width > 0; width--, w += 8, x += stride) subtractOne(y, x, count, load<f64>(w));
}

@inline function largest(x: usize, count: usize): f64 {
  let most = f64x2.splat(0);
  const end = x + ((count & ~1) << 3);
  for (; x < end; x += 16) most = f64x2.pmax(most, f64x2.abs(v128.load(x)));
  if (count & 1) most = f64x2.pmax(most, f64x2.abs(v128.load64_splat(x)));
  return f64x2.extract_lane(f64x2.pmax(most, f64x2.shuffle(most, most, 1, 0)), 0);
}

@inline function swap<T>(a: usize, b: usize, stride: usize, count: usize): void {
  for (; count > 0; count--, a += stride, b += stride) {
    const kept = load<T>(a);
    store<T>(a, load<T>(b));
    store<T>(b, kept);
  }
}

/** The pair, with 0 for all but its first `count` numbers. */
@inline function leading(pair: v128, count: isize): v128 {
  if (count >= 2) return pair;
  return count == 1 ? f64x2.replace_lane(pair, 1, 0) : f64x2.splat(0);
}

/** Copies rows [to, n) of columns [from, to) into strips of four rows, the last one filled up with zeros. */
function packStrips(front: usize, n: usize, from: usize, to: usize, out: usize): void {
  for (let i = to; i < n; i += 4) {
    const left = <isize>(n - i);
    for (let k = from, p = at(front, n, i, from); k < to; k++, p += n << 3, out += 32) {
      v128.store(out, leading(v128.load(p), left));
      v128.store(out, leading(v128.load(p, 16), left - 2), 16);
    }
  }
}

@inline function subtractFour(c: usize, low: v128, high: v128): void {
  v128.store(c, f64x2.sub(v128.load(c), low));
  v128.store(c, f64x2.sub(v128.load(c, 16), high), 16);
}

/**
 * C -= A B for four columns of C, with A and B packed, in 4 × 4 tiles that stay in registers. A tile that reaches over
 * the edge of the front subtracts zeros from what lies there.
 */
function subtractProduct(c: usize, stride: usize, rows: usize, a: usize, b: usize, depth: usize): void {
  const end = b + (depth << 5);
  for (const last = c + (rows << 3); c < last; c += 32) {
    let c0 = f64x2.splat(0), c1 = c0, c2 = c0, c3 = c0, d0 = c0, d1 = c0, d2 = c0, d3 = c0;
    let p = b;
    do {
      const low = v128.load(a), high = v128.load(a, 16);
      let f = v128.load64_splat(p);
      c0 = f64x2.add(c0, f64x2.mul(low, f));
      d0 = f64x2.add(d0, f64x2.mul(high, f));
      f = v128.load64_splat(p, 8);
      c1 = f64x2.add(c1, f64x2.mul(low, f));
      d1 = f64x2.add(d1, f64x2.mul(high, f));
      f = v128.load64_splat(p, 16);
      c2 = f64x2.add(c2, f64x2.mul(low, f));
      d2 = f64x2.add(d2, f64x2.mul(high, f));
      f = v128.load64_splat(p, 24);
      c3 = f64x2.add(c3, f64x2.mul(low, f));
      d3 = f64x2.add(d3, f64x2.mul(high, f));
      a += 32;
      p += 32;
    } while (p < end);
    subtractFour(c, c0, d0);
    subtractFour(c + stride, c1, d1);
    subtractFour(c + 2 * stride, c2, d2);
    subtractFour(c + 3 * stride, c3, d3);
  }
}

/** Exchanges unknowns k and j > k of a symmetric front. */
function swapSymmetric(front: usize, n: usize, k: usize, j: usize, ids: usize): void {
  const stride = n << 3;
  swap<f64>(at(front, n, k, 0), at(front, n, j, 0), stride, k);
  swap<f64>(at(front, n, k, k), at(front, n, j, j), 0, 1);
  for (let i = k + 1; i < j; i++) swap<f64>(at(front, n, i, k), at(front, n, j, i), 0, 1);
  swap<f64>(at(front, n, j + 1, k), at(front, n, j + 1, j), 8, n - j - 1);
  swap<i32>(ids + (k << 2), ids + (j << 2), n << 2, 2);
}

export function eliminateSymmetric(
  front: usize, n: usize, summed: usize, from: usize, to: usize, ids: usize, scratch: usize, tiny: f64, growth: f64,
): usize {
  const stride = n << 3, saved = scratch + ((to - from) << 3);
  // Only column k is brought up to date, so any of the columns up to `untried` can take its place.
  for (let k = from, untried = summed; k < to; ) {
    for (let t = from; t < k; t++) {
      store<f64>(scratch + ((t - from) << 3), load<f64>(at(front, n, k, t)) * load<f64>(at(front, n, t, t)));
    }
    const column = at(front, n, k, k);
    scale(saved, column, n - k, 1);
    subtractColumns(column, at(front, n, k, from), stride, n - k, scratch, k - from);
    const pivot = load<f64>(column), most = largest(column + 8, n - k - 1);
    if (abs(pivot) > tiny && most * min(most, 1.0) <= growth * abs(pivot)) {
      scale(column + 8, column + 8, n - k - 1, 1 / pivot);
      k++;
      continue;
    }
    scale(column, saved, n - k, 1);
    if (--untried > k) swapSymmetric(front, n, k, untried, ids);
    to = min(to, untried);
  }
  const depth = to - from;
  if (depth == 0) return to;
  let strip = scratch + (depth << 5);
  packStrips(front, n, from, to, strip);
  for (let j = to; j < n; j += 4, strip += depth << 5) {
    for (let t: usize = 0, p = at(front, n, from, from); t < depth << 5; t += 32, p += stride + 8) {
      const pivot = v128.load64_splat(p);
      v128.store(scratch + t, f64x2.mul(pivot, v128.load(strip + t)));
      v128.store(scratch + t, f64x2.mul(pivot, v128.load(strip + t, 16)), 16);
    }
    subtractProduct(at(front, n, j, j), stride, n - j, strip, scratch, depth);
  }
  return to;
}

/** Turns rows [from, to) of up to four columns from `j` into rows of U, and leaves a packed copy at `out`. */
function solveStrip(front: usize, n: usize, from: usize, to: usize, j: usize, out: usize): void {
  const stride = n << 3;
  const left = <isize>(n - j);
  for (let i = from, row = out; i < to; i++, row += 32) {
    const p = at(front, n, i, j), q = p + 2 * stride;
    let low = leading(v128.load64_lane(p + stride, v128.load64_zero(p), 1), left);
    let high = leading(v128.load64_lane(q + stride, v128.load64_zero(q), 1), left - 2);
    for (let above = out, l = at(front, n, i, from); above < row; above += 32, l += stride) {
      const f = v128.load64_splat(l);
      low = f64x2.sub(low, f64x2.mul(f, v128.load(above)));
      high = f64x2.sub(high, f64x2.mul(f, v128.load(above, 16)));
    }
    v128.store(row, low);
    v128.store(row, high, 16);
    v128.store64_lane(p, low, 0);
    v128.store64_lane(p + stride, low, 1);
    v128.store64_lane(q, high, 0);
    v128.store64_lane(q + stride, high, 1);
  }
}

export function eliminateGeneral(
  front: usize, n: usize, summed: usize, from: usize, to: usize, ids: usize, scratch: usize, tiny: f64, threshold: f64,
): isize {
  const stride = n << 3;
  let k = from;
  // Columns [from, k) are pivots, [k, j) were passed over and are kept up to date, and [j, to) are untouched.
  for (let j = from; j < to; j++) {
    const column = at(front, n, 0, j);
    for (let t = from; t + 1 < k; t++) {
      subtractOne(column + ((t + 1) << 3), at(front, n, t + 1, t), k - t - 1, load<f64>(column + (t << 3)));
    }
    subtractColumns(column + (k << 3), at(front, n, k, from), stride, n - k, column + (from << 3), k - from);
    const best = largest(column + (k << 3), summed - k);
    const most = max(best, largest(column + (summed << 3), n - summed));
    if (!(most > tiny)) return -1 - <isize>j;
    if (best < threshold * most) continue;
    let row = j;
    if (abs(load<f64>(column + (j << 3))) < 0.5 * best) {
      for (row = k; abs(load<f64>(column + (row << 3))) < best; ) row++;
    }
    if (j != k) {
      swap<f64>(column, at(front, n, 0, k), 8, n);
      swap<i32>(ids + ((n + j) << 2), ids + ((n + k) << 2), 0, 1);
    }
    if (row != k) {
      swap<f64>(at(front, n, row, 0), at(front, n, k, 0), stride, n);
      swap<i32>(ids + (row << 2), ids + (k << 2), 0, 1);
    }
    const below = at(front, n, k + 1, k);
    scale(below, below, n - k - 1, 1 / load<f64>(below - 8));
    for (let t = k + 1; t <= j; t++) subtractOne(at(front, n, k + 1, t), below, n - k - 1, load<f64>(at(front, n, k, t)));
    k++;
  }
  if (k == from) return k;
  const strips = scratch + ((k - from) << 5);
  packStrips(front, n, from, k, strips);
  for (let j = to; j < n; j += 4) {
    solveStrip(front, n, from, k, j, scratch);
    subtractProduct(at(front, n, k, j), stride, n - k, strips, scratch, k - from);
  }
  return k;
}

export function clear(front: usize, n: usize, symmetric: bool): void {
  if (!symmetric || n < 200) memory.fill(front, 0, (n * n) << 3);
  else for (let j: usize = 0; j < n; j++) memory.fill(at(front, n, j, j), 0, (n - j) << 3);
}

export function extendAdd(front: usize, n: usize, block: usize, size: usize, places: usize, symmetric: bool): void {
  const end = places + (size << 2);
  for (let j = places; j < end; j += 4) {
    const column = at(front, n, 0, load<u32>(j));
    let i = symmetric ? j : places;
    for (; i + 4 < end; i += 8, block += 16) {
      const p = column + (load<u32>(i) << 3), q = column + (load<u32>(i, 4) << 3);
      store<f64>(p, load<f64>(p) + load<f64>(block));
      store<f64>(q, load<f64>(q) + load<f64>(block, 8));
    }
    if (i < end) {
      const p = column + (load<u32>(i) << 3);
      store<f64>(p, load<f64>(p) + load<f64>(block));
      block += 8;
    }
  }
}

export function packContribution(front: usize, n: usize, pivots: usize, out: usize, symmetric: bool): void {
  for (let j = pivots; j < n; j++) {
    const first = symmetric ? j : pivots;
    scale(out, at(front, n, first, j), n - first, 1);
    out += (n - first) << 3;
  }
}

// A record holds `width` columns of L or of Uᵀ. In i32: the number of rows, the width, the rows' unknowns, and the
// pivots' unknowns in the other triangle. In f64: the columns from the diagonal down, with 1 / pivot on the diagonal.
// Last comes its own length, so that a list of records can be read backwards.

@inline function valuesOf(record: usize, rows: usize, width: usize): usize {
  return record + 8 + (((rows + width + 1) & ~1) << 2);
}

export function writeRecord(front: usize, n: usize, from: usize, to: usize, ids: usize, record: usize, upper: bool): usize {
  const rows = n - from, width = to - from;
  const own = ids + ((upper ? n + from : from) << 2), other = ids + ((upper ? from : n + from) << 2);
  store<u32>(record, rows);
  store<u32>(record, width, 4);
  for (let i: usize = 0; i < rows << 2; i += 4) store<u32>(record + i, load<u32>(own + i), 8);
  for (let i: usize = 0; i < width << 2; i += 4) store<u32>(record + (rows << 2) + i, load<u32>(other + i), 8);
  let out = valuesOf(record, rows, width);
  for (let k = from; k < to; k++) {
    const diagonal = at(front, n, k, k), inverse = 1 / load<f64>(diagonal), end = out + ((n - k) << 3);
    store<f64>(out, inverse);
    if (!upper) scale(out + 8, diagonal + 8, n - k - 1, 1);
    else for (let p = diagonal + (n << 3), q = out + 8; q < end; p += n << 3, q += 8) store<f64>(q, inverse * load<f64>(p));
    out = end;
  }
  store<u32>(out, out + 8 - record);
  return out + 8;
}

@inline function gather(w: usize, x: usize, ids: usize, count: usize): void {
  for (; count > 0; count--, w += 8, ids += 4) store<f64>(w, load<f64>(x + (load<u32>(ids) << 3)));
}

@inline function scatter(w: usize, x: usize, ids: usize, count: usize): void {
  for (; count > 0; count--, w += 8, ids += 4) store<f64>(x + (load<u32>(ids) << 3), load<f64>(w));
}

export function forward(record: usize, end: usize, b: usize, x: usize, w: usize): void {
  while (record < end) {
    const rows = load<u32>(record), width = load<u32>(record, 4);
    let l = valuesOf(record, rows, width), k: usize = 0;
    gather(w, b, record + 8, rows);
    for (; k + 1 < width; k += 2) {
      const left = rows - k, p = w + (k << 3), next = l + (left << 3);
      const w0 = load<f64>(p), w1 = load<f64>(p, 8) - load<f64>(l, 8) * w0;
      store<f64>(p, w0 * load<f64>(l));
      store<f64>(p, w1 * load<f64>(next), 8);
      const f0 = f64x2.splat(w0), f1 = f64x2.splat(w1);
      // An odd last step runs one number past w, where it does no harm.
      for (let i: usize = 0; i < (left - 2) << 3; i += 16) {
        const sum = f64x2.add(f64x2.mul(f0, v128.load(l + i, 16)), f64x2.mul(f1, v128.load(next + i, 8)));
        v128.store(p + i, f64x2.sub(v128.load(p + i, 16), sum), 16);
      }
      l = next + ((left - 1) << 3);
    }
    if (k < width) {
      const p = w + (k << 3);
      subtractOne(p + 8, l + 8, rows - k - 1, load<f64>(p));
      store<f64>(p, load<f64>(p) * load<f64>(l));
      l += (rows - k) << 3;
    }
    scatter(w, x, record + 8 + (rows << 2), width);
    scatter(w + (width << 3), b, record + 8 + (width << 2), rows - width);
    record = l + 8;
  }
}

@inline function sumOf(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function backward(first: usize, end: usize, x: usize, w: usize): void {
  while (end > first) {
    const record = end - load<u32>(end - 8);
    const rows = load<u32>(record), width = load<u32>(record, 4);
    gather(w, x, record + 8, rows);
    let l = end - 8, k = width;
    for (; k >= 2; k -= 2) {
      const known = rows - k, p = w + (k << 3), even = (known & ~1) << 3;
      const next = l - (known << 3);
      l = next - ((known + 3) << 3);
      let s0 = f64x2.splat(0), s1 = s0;
      for (let i: usize = 0; i < even; i += 16) {
        const value = v128.load(p + i);
        s0 = f64x2.add(s0, f64x2.mul(value, v128.load(l + i, 16)));
        s1 = f64x2.add(s1, f64x2.mul(value, v128.load(next + i)));
      }
      let w0 = load<f64>(p - 16) - sumOf(s0), w1 = load<f64>(p - 8) - sumOf(s1);
      if (known & 1) {
        w0 -= load<f64>(p + even) * load<f64>(l + even, 16);
        w1 -= load<f64>(p + even) * load<f64>(next + even);
      }
      store<f64>(p - 8, w1);
      store<f64>(p - 16, w0 - load<f64>(l, 8) * w1);
    }
    if (k == 1) {
      l -= rows << 3;
      let w0 = load<f64>(w);
      for (let i: usize = 8; i < rows << 3; i += 8) w0 -= load<f64>(l + i) * load<f64>(w + i);
      store<f64>(w, w0);
    }
    scatter(w, x, record + 8, width);
    end = record;
  }
}

// The same two substitutions for a pair of right-hand sides, which lie side by side, one in each lane.

@inline function pairAt(x: usize, ids: usize, i: usize): usize {
  return x + (load<u32>(ids + (i << 2)) << 4);
}

@inline function times(l: usize, pair: v128): v128 {
  return f64x2.mul(v128.load64_splat(l), pair);
}

export function forwardPair(record: usize, end: usize, b: usize, x: usize, w: usize): void {
  while (record < end) {
    const rows = load<u32>(record), width = load<u32>(record, 4), ids = record + 8;
    for (let i: usize = 0; i < rows; i++) v128.store(w + (i << 4), v128.load(pairAt(b, ids, i)));
    const last = w + (rows << 4);
    let l = valuesOf(record, rows, width), k: usize = 0;
    for (; k + 4 <= width; k += 4) {
      // Entry i of each of these four columns is in row k + i.
      const left = (rows - k) << 3, l1 = l + left - 8, l2 = l1 + left - 16, l3 = l2 + left - 24;
      let p = w + (k << 4);
      const w0 = v128.load(p), w1 = f64x2.sub(v128.load(p, 16), times(l + 8, w0));
      const w2 = f64x2.sub(f64x2.sub(v128.load(p, 32), times(l + 16, w0)), times(l1 + 16, w1));
      const w3 = f64x2.sub(f64x2.sub(v128.load(p, 48), f64x2.add(times(l + 24, w0), times(l1 + 24, w1))), times(l2 + 24, w2));
      v128.store(p, times(l, w0));
      v128.store(p, times(l1 + 8, w1), 16);
      v128.store(p, times(l2 + 16, w2), 32);
      v128.store(p, times(l3 + 24, w3), 48);
      p += 64;
      for (let i: usize = 32; p < last; i += 8, p += 16) {
        const sum = f64x2.add(f64x2.add(times(l + i, w0), times(l1 + i, w1)), f64x2.add(times(l2 + i, w2), times(l3 + i, w3)));
        v128.store(p, f64x2.sub(v128.load(p), sum));
      }
      l = l3 + left;
    }
    for (; k < width; k++) {
      const own = v128.load(w + (k << 4));
      v128.store(w + (k << 4), times(l, own));
      l += 8;
      for (let p = w + ((k + 1) << 4); p < last; p += 16, l += 8) v128.store(p, f64x2.sub(v128.load(p), times(l, own)));
    }
    for (let i: usize = 0; i < width; i++) v128.store(pairAt(x, ids, rows + i), v128.load(w + (i << 4)));
    for (let i = width; i < rows; i++) v128.store(pairAt(b, ids, i), v128.load(w + (i << 4)));
    record = l + 8;
  }
}

export function backwardPair(first: usize, end: usize, x: usize, w: usize): void {
  while (end > first) {
    const record = end - load<u32>(end - 8);
    const rows = load<u32>(record), width = load<u32>(record, 4), ids = record + 8;
    for (let i: usize = 0; i < rows; i++) v128.store(w + (i << 4), v128.load(pairAt(x, ids, i)));
    const last = w + (rows << 4);
    let l = end - 8, k = width;
    for (; k >= 4; k -= 4) {
      // Entry i of each of these four columns is in row k − 4 + i.
      const left = (rows - k + 4) << 3, l3 = l - left, l2 = l3 - left + 24, l1 = l2 - left + 16, own = w + ((k - 4) << 4);
      l = l1 - left + 8;
      let w0 = v128.load(own), w1 = v128.load(own, 16), w2 = v128.load(own, 32), w3 = v128.load(own, 48);
      for (let i: usize = 32, p = own + 64; p < last; i += 8, p += 16) {
        const known = v128.load(p);
        w0 = f64x2.sub(w0, times(l + i, known));
        w1 = f64x2.sub(w1, times(l1 + i, known));
        w2 = f64x2.sub(w2, times(l2 + i, known));
        w3 = f64x2.sub(w3, times(l3 + i, known));
      }
      w2 = f64x2.sub(w2, times(l2 + 24, w3));
      w1 = f64x2.sub(f64x2.sub(w1, times(l1 + 24, w3)), times(l1 + 16, w2));
      v128.store(own, f64x2.sub(f64x2.sub(w0, f64x2.add(times(l + 24, w3), times(l + 16, w2))), times(l + 8, w1)));
      v128.store(own, w1, 16);
      v128.store(own, w2, 32);
      v128.store(own, w3, 48);
    }
    for (; k > 0; k--) {
      const own = w + ((k - 1) << 4);
      l -= (rows - k + 1) << 3;
      let sum = v128.load(own);
      for (let q = l + 8, p = own + 16; p < last; q += 8, p += 16) sum = f64x2.sub(sum, times(q, v128.load(p)));
      v128.store(own, sum);
    }
    for (let i: usize = 0; i < width; i++) v128.store(pairAt(x, ids, i), v128.load(w + (i << 4)));
    end = record;
  }
}
