import { rename, renameRefusal } from "../model/names.ts";
import { edit, useProblem } from "../state/work.ts";
import { Entry } from "./Entry.tsx";

/** The name of a parameter, a definition or a field. Changing it changes every use. */
export function NameField({ label, name }: { label: string; name: string }) {
  const problem = useProblem();
  const read = (text: string) => {
    const value = text.trim();
    const error = value === name ? undefined : renameRefusal(problem, value);
    return error ? { error } : { value };
  };
  const onChange = (to: string) => edit((before) => rename(before, name, to));
  return <Entry className="code name" label={label} value={name} read={read} onChange={onChange} deferred />;
}
