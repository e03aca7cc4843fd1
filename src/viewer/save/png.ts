import { atDensity } from "../scene/snapshot.ts";

/** Pixels of the file to one of the page. */
const DENSITY = 2;
/** An SVG that is drawn as an image cannot load the page's typeface. */
const FONT = "system-ui, sans-serif";

async function imageOf(svg: SVGElement): Promise<HTMLImageElement> {
  const copy = svg.cloneNode(true) as SVGElement;
  copy.setAttribute("style", `font: 12px ${FONT}`);
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`;
  await image.decode();
  return image;
}

/** Draws the figure as it stands on the page over the whole of a canvas: pictures, colour bars, captions and legend. */
export async function drawFigure(figure: Element, paper: string, canvas: HTMLCanvasElement): Promise<void> {
  const frame = figure.getBoundingClientRect();
  const density = Math.min(canvas.width / frame.width, canvas.height / frame.height);
  const context = canvas.getContext("2d");
  if (!context) throw new Error("The browser gave no canvas to draw the picture on.");
  context.resetTransform();
  context.fillStyle = paper;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.setTransform(density, 0, 0, density, -density * frame.left, -density * frame.top);
  context.textBaseline = "middle";

  for (const element of figure.querySelectorAll(".viewer-pane > svg, canvas, .viewer-swatch, [data-caption]")) {
    const { left, top, width, height } = element.getBoundingClientRect();
    const style = getComputedStyle(element);
    if (element instanceof SVGElement) context.drawImage(await imageOf(element), left, top, width, height);
    else if (element instanceof HTMLCanvasElement) {
      atDensity(element, density, () => context.drawImage(element, left, top, width, height));
    } else if (element.textContent) {
      context.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
      context.fillStyle = style.color;
      context.fillText(element.textContent, left + Number.parseFloat(style.paddingLeft), top + height / 2);
    } else {
      context.fillStyle = style.backgroundColor;
      context.fillRect(left, top, width, height);
    }
  }
}

export async function pngOf(figure: Element, paper: string): Promise<Blob> {
  const { width, height } = figure.getBoundingClientRect();
  const canvas = document.createElement("canvas");
  canvas.width = Math.round(DENSITY * width);
  canvas.height = Math.round(DENSITY * height);
  await drawFigure(figure, paper, canvas);
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!blob) throw new Error("The browser could not encode the picture.");
  return blob;
}
