import type { Domain } from "../geometry/domain.ts";
import type { Layer } from "../picture/layer.ts";

export interface LayerProps {
  layer: Layer;
  order: number;
  domain: Domain;
  blank: string;
  lit: boolean;
  /** Pixels to one unit of length. */
  scale: number;
}
