// Sparse products and other work on whole vectors.

@group(0) @binding(6) var<storage, read> other: array<f32>;
// The preconditioner's inverse diagonal. It is 0 at fixed unknowns, which is all the masking that they need.
@group(0) @binding(7) var<storage, read> inverse: array<f32>;
@group(0) @binding(8) var<storage, read_write> result: array<f32>;

@compute @workgroup_size(GROUP)
fn multiply(at: Invocation) {
  let span = work(at, rowCount());
  for (var i = span.x; i < span.y; i += GROUP) {
    var sum = differenceRow(i);
    for (var a = 0u; a < HEIGHT; a++) { result[i * HEIGHT + a] = sum[a]; }
  }
}

@compute @workgroup_size(GROUP)
fn multiplyAndScale(at: Invocation) {
  let span = work(at, rowCount());
  for (var i = span.x; i < span.y; i += GROUP) {
    var sum = differenceRow(i);
    for (var a = 0u; a < HEIGHT; a++) { result[i * HEIGHT + a] = inverse[i * HEIGHT + a] * sum[a]; }
  }
}

@compute @workgroup_size(GROUP)
fn scale(at: Invocation) {
  let span = work(at, arrayLength(&result));
  for (var u = span.x; u < span.y; u += GROUP) { result[u] = inverse[u] * source[u]; }
}

// source · other, source · source and other · other.
@compute @workgroup_size(GROUP)
fn dots(at: Invocation) {
  let span = work(at, arrayLength(&source));
  var sum = vec3f();
  for (var u = span.x; u < span.y; u += GROUP) {
    let pair = vec2f(source[u], other[u]);
    sum += pair.xxy * pair.yxy;
  }
  contribute(at, sum);
}
