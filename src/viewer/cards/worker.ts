import { expose } from "comlink";
import { strToU8, Zip, ZipDeflate } from "fflate";
import { resultFile } from "../../export/result-file.ts";
import { seriesFiles } from "../../export/series.ts";
import { elementMatrix, sparsity, systemArchive } from "./system.ts";

/** A .pvd file and its frames, zipped. Each is compressed as it is written, so that their texts are never all in memory. */
function seriesArchive(...series: Parameters<typeof seriesFiles>): Blob {
  const chunks: BlobPart[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk as BlobPart);
  });
  for (const [name, text] of seriesFiles(...series)) {
    const file = new ZipDeflate(name, { level: 1 });
    zip.add(file);
    file.push(strToU8(text), true);
  }
  zip.end();
  return new Blob(chunks);
}

const jobs = { elementMatrix, sparsity, systemArchive, resultFile, seriesArchive };

export type Jobs = typeof jobs;

expose(jobs);
