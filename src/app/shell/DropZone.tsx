import { FileUp } from "lucide-react";
import { useEffect, useState } from "react";
import { openFiles } from "../state/files.ts";

/** The whole window takes dropped files. */
export function DropZone() {
  const [depth, setDepth] = useState(0);
  useEffect(() => {
    const controller = new AbortController();
    const on = (type: "dragenter" | "dragleave" | "dragover" | "drop", handle: (files: File[]) => void) =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes("Files")) return;
          event.preventDefault();
          handle([...event.dataTransfer.files]);
        },
        controller,
      );
    on("dragenter", () => setDepth((n) => n + 1));
    on("dragleave", () => setDepth((n) => Math.max(0, n - 1)));
    on("dragover", () => {});
    on("drop", (files) => {
      setDepth(0);
      void openFiles(files);
    });
    return () => controller.abort();
  }, []);
  if (depth === 0) return null;
  return (
    <div className="drop-zone">
      <FileUp size={36} aria-hidden />
      <strong>Drop a mesh or a problem file</strong>
      Gmsh, Medit, FreeFEM, VTU, STL, OBJ or vfem's JSON
    </div>
  );
}
