import type { ReactNode } from "react";
import { useWork } from "../state/work.ts";
import { Notices } from "./notices/Notices.tsx";
import { StatusBar } from "./StatusBar.tsx";

/** The line under the picture. Its height is fixed, so that what comes and goes in it neither covers nor moves the picture. */
export function Foot({ compact, children }: { compact?: boolean; children?: ReactNode }) {
  const opening = useWork((work) => work.opening);
  return (
    <div className="foot">
      <Notices key={opening} compact={compact} />
      <StatusBar compact={compact} />
      {children}
    </div>
  );
}
