import { DatumField } from "../controls/DatumField.tsx";
import { Row } from "../controls/Row.tsx";
import { Section } from "../controls/Section.tsx";

/** Which modes to find. */
export function ModeSettings({ index }: { index: number }) {
  const path = ["steps", index, "modes"];
  return (
    <Section title="Modes">
      <Row caption="How many">
        <DatumField label="Number of modes" path={[...path, "count"]} empty={1} />
      </Row>
      <Row symbol="\lambda" caption="near">
        <DatumField label="Eigenvalue to look near" path={[...path, "near"]} placeholder="the lowest" />
      </Row>
    </Section>
  );
}
