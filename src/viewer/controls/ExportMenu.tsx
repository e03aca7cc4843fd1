import { Download } from "lucide-react";
import { type RefObject, useState } from "react";
import { isSteady } from "../../problem/schema.ts";
import { messageOf } from "../../support/errors.ts";
import { runJob } from "../cards/jobs.ts";
import { useSystem } from "../cards/use-system.ts";
import { useViewing } from "../context.ts";
import type { Format } from "../props.ts";
import { download, fileNameOf } from "../save/download.ts";
import { pngOf } from "../save/png.ts";
import { Menu } from "./Menu.tsx";

export function ExportMenu({ root }: { root: RefObject<HTMLElement | null> }) {
  const { props, inks } = useViewing();
  const { result, problem } = props;
  const { system, fields } = useSystem();
  const [message, setMessage] = useState("");
  const data = (label: string, hint: string, ending: string): Format => ({
    label,
    hint,
    ending,
    write: () => runJob((jobs) => jobs.resultFile(result, ending)),
  });
  const matrix: Format = {
    label: "Matrix Market",
    hint: `The system for ${fields.join(", ")}, zipped`,
    ending: "-system.zip",
    write: () => runJob((jobs) => jobs.systemArchive(system)),
  };
  // A run in time or a search for modes solves no single A x = b.
  const step = system.problem.steps.at(system.step);
  const hasOneSystem = step !== undefined && "solve" in step && isSteady(step);
  const formats: Format[] = [
    {
      label: "PNG",
      hint: "The picture with its colour bar",
      ending: ".png",
      pictorial: true,
      write: ({ figure, paper }) => pngOf(figure, paper),
    },
    ...(props.formats ?? []),
    ...(result.mesh.dim > 3
      ? []
      : [data("VTU", "Mesh and fields for ParaView", ".vtu"), data("Gmsh", "Mesh, labels and fields", ".msh")]),
    data("CSV", "A row for each node", ".csv"),
    ...(hasOneSystem ? [matrix] : []),
  ];
  const save = async ({ ending, write }: Format) => {
    const fileName = fileNameOf(problem, ending);
    setMessage(`Writing ${fileName}…`);
    try {
      const figure = root.current?.querySelector(".viewer-figure") as Element;
      const written = await write({ figure, paper: inks.paper, say: setMessage });
      download(written, written instanceof File ? fileNameOf(problem, written.name) : fileName);
      setMessage("");
    } catch (error) {
      setMessage(`${fileName} was not written. ${messageOf(error)}`);
    }
  };
  return (
    <Menu label="Export" icon={Download}>
      {formats.map((format) => (
        <button
          key={format.label}
          type="button"
          className="viewer-format"
          disabled={props.preview && !format.pictorial}
          onClick={() => save(format)}
        >
          {format.label} <small>{format.hint}</small>
        </button>
      ))}
      <small aria-live="polite">
        {message || (props.preview && "This is a preview. Only verified numbers are exported.")}
      </small>
    </Menu>
  );
}
