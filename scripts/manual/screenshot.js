import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../commands.js";

/** Keeps lettering sharp, in a tenth of the bytes of a PNG file. */
const QUALITY = 0.8;

/** Runs in the page, since Playwright itself writes only PNG and JPEG. */
async function toWebp({ png, quality }) {
  const image = Object.assign(new Image(), { src: `data:image/png;base64,${png}` });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
  canvas.getContext("2d").drawImage(image, 0, 0);
  return canvas.toDataURL("image/webp", quality).split(",")[1];
}

/** Saves a Playwright page as a picture of the manual, once it has stopped changing. */
export async function saveScreenshot(page, name) {
  let [before, png] = [Buffer.alloc(0), await page.screenshot()];
  while (!png.equals(before)) [before, png] = [png, await page.screenshot()];
  const webp = await page.evaluate(toWebp, { png: png.toString("base64"), quality: QUALITY });
  const path = `docs/images/${name}.webp`;
  writeFileSync(join(root, path), Buffer.from(webp, "base64"));
  console.log(path);
}
