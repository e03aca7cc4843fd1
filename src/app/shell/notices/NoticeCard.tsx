import { Button } from "../../controls/Button.tsx";
import type { Notice } from "./notice.ts";

/** A notice in full. */
export function NoticeCard({ notice, onAction }: { notice: Notice; onAction?: () => void }) {
  const { tone, icon: Icon, title, paragraphs, lesson, figure, action } = notice;
  return (
    <section className={`notice-card ${tone}`} aria-label={title}>
      <Icon size={17} aria-hidden />
      <strong>{title}</strong>
      {[...paragraphs.entries()].map(([k, text]) => (
        <p key={k}>{text}</p>
      ))}
      {lesson && <p className="hint">{lesson}</p>}
      {figure}
      {action && (
        <Button
          tone={action.primary ? "primary" : "plain"}
          onClick={() => {
            onAction?.();
            action.run();
          }}
        >
          {action.label}
        </Button>
      )}
    </section>
  );
}
