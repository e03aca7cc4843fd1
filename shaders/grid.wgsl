// How work is dealt out. A dispatch has a bounded number of workgroups, and each takes one run of items in steps of
// GROUP, so neighbouring invocations read neighbouring memory and no size meets the limit on workgroups.

const GROUP = 64u;

// The dispatch's number of workgroups. The built-in value will not do: outside an entry point, naga's HLSL back end
// gives the workgroup's id in its place.
@group(0) @binding(20) var<uniform> groupCount: u32;

struct Invocation {
  @builtin(local_invocation_index) lane: u32,
  @builtin(workgroup_id) group: vec3u,
}

// This invocation's first item, and the end of its workgroup's run.
fn share(at: Invocation, count: u32) -> vec2u {
  let run = (count + groupCount * GROUP - 1u) / (groupCount * GROUP) * GROUP;
  return vec2u(at.group.x * run + at.lane, min(count, (at.group.x + 1u) * run));
}

// A compiler may assume that no value is NaN or infinite, and drop a comparison that looks for one. Bits are integers.
fn isFinite(value: f32) -> bool {
  return (bitcast<u32>(value) & 0x7f800000u) != 0x7f800000u;
}
