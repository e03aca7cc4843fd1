import type { Path } from "../../support/errors.ts";
import { DatumList } from "../controls/DatumList.tsx";
import { Row } from "../controls/Row.tsx";

export function PointRow({ caption, path }: { caption: string; path: Path }) {
  return (
    <Row caption={caption} columns={2}>
      <DatumList label={caption} path={path} names={["x", "y"]} required />
    </Row>
  );
}
