import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";

/** Something that has to be said about the picture. */
export interface Notice {
  id: string;
  tone: "error" | "warning" | "progress";
  icon: LucideIcon;
  title: string;
  paragraphs: string[];
  /** Why it matters. The line under the picture has no room for it. */
  lesson?: string;
  figure?: ReactNode;
  action?: { label: string; run: () => void; primary?: boolean };
  /** Set for a warning, which can be put aside. Any other notice lasts as long as its cause. */
  dismissible?: boolean;
}
