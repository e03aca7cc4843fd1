import type { Draft } from "./draft.ts";
import { elementKind } from "./gmsh-elements.ts";
import { readCorners, readNode } from "./scan-draft.ts";
import type { Scanner } from "./scanner.ts";

/** Readers of the sections of Gmsh's format 4.1 or, if `old`, 4.0. */
export function gmsh4Sections(scanner: Scanner, draft: Draft, old: boolean): Record<string, () => void> {
  /** Physical groups by "dimension tag". */
  const groupsOf = new Map<string, number[]>();
  const ghosts = new Set<number>();
  let partitions = 0;
  const count = (numbers: number, noun: string) => scanner.fit(scanner.size(), numbers, noun);
  const readTags = () => Array.from({ length: count(1, "tag") }, () => scanner.int());

  function readEntities(partitioned: boolean): void {
    const counts = [0, 1, 2, 3].map(() => count(5, "entity record"));
    if (!partitioned) draft.modelDimension = counts.findLastIndex((entities) => entities > 0);
    counts.forEach((entities, dimension) => {
      for (let i = 0; i < entities; i++) {
        const tag = scanner.int();
        let parentDimension = dimension;
        if (partitioned) {
          parentDimension = scanner.int();
          scanner.int();
          readTags();
        }
        // The bounds of an empty entity may be written as infinite.
        for (let k = dimension === 0 && !old ? 3 : 6; k > 0; k--) scanner.binary ? scanner.real() : scanner.word();
        const groups = [...new Set(readTags().map(Math.abs))];
        if (dimension > 0) readTags();
        // A cut between partitions carries the groups of the entity that it cuts, which belong to another dimension.
        groupsOf.set(`${dimension} ${tag}`, parentDimension === dimension ? groups : []);
      }
    });
  }

  function readBlocks(noun: string, readBlock: (dimension: number, tag: number, detail: number) => void): void {
    const blocks = count(4, "block");
    count(2, noun);
    for (let k = old ? 0 : 2; k > 0; k--) scanner.size();
    for (let block = 0; block < blocks; block++) {
      const [first, second] = [scanner.int(), scanner.int()];
      const [dimension, tag] = old ? [second, first] : [first, second];
      if (dimension < 0 || dimension > 3) throw scanner.error(`A block of ${noun}s has the dimension ${dimension}.`);
      readBlock(dimension, tag, scanner.int());
    }
  }

  function readNodeBlock(dimension: number, _tag: number, parametric: number): void {
    const length = count(4, "node");
    const tags = old ? undefined : Float64Array.from({ length }, () => scanner.size());
    for (let i = 0; i < length; i++) {
      readNode(scanner, draft, tags ? tags[i] : scanner.int());
      for (let k = parametric ? dimension : 0; k > 0; k--) scanner.real();
    }
  }

  function readElementBlock(dimension: number, tag: number, type: number): void {
    const kind = elementKind(type, scanner);
    const groups = groupsOf.get(`${dimension} ${tag}`) ?? [];
    const ghost = ghosts.has(tag) && dimension === draft.modelDimension;
    for (let left = count(kind.nodes + 1, "element"); left > 0; left--) {
      scanner.size();
      readCorners(scanner, draft, kind, true);
      if (!ghost) draft.addElement(kind, groups, partitions > 0 ? 0 : tag);
    }
  }

  return {
    $Entities: () => readEntities(false),
    $PartitionedEntities: () => {
      partitions = scanner.size();
      for (let left = count(2, "ghost record"); left > 0; left--) {
        ghosts.add(scanner.int());
        scanner.int();
      }
      readEntities(true);
    },
    $Nodes: () => readBlocks("node", readNodeBlock),
    $Elements: () => readBlocks("element", readElementBlock),
  };
}
