import { findPart, type Mesh } from "../mesh.ts";
import { pairingIfAny } from "./pairing.ts";

/** The nodes of a periodic boundary with their partners on the other, and the other way round. */
export interface Mirror {
  there: Map<number, number>;
  back: Map<number, number>;
}

/** For each facet of a periodic boundary, the ways to its twins. The maps are the caller's to extend. */
export function mirrorsOf(mesh: Mesh): Map<number, Mirror[]> {
  const mirrors = new Map<number, Mirror[]>();
  for (const labels of mesh.periodic ?? []) {
    const [first, second] = labels.map((label) => findPart(mesh, mesh.d - 1, label));
    const pairing = pairingIfAny(mesh, first, second);
    if (!pairing) continue;
    const there = new Map(pairing.partners);
    const back = new Map(Array.from(there, ([node, partner]) => [partner, node]));
    for (const facet of first.members) mirrors.set(facet, [...(mirrors.get(facet) ?? []), { there, back }]);
    for (const facet of second.members)
      mirrors.set(facet, [...(mirrors.get(facet) ?? []), { there: back, back: there }]);
  }
  return mirrors;
}
