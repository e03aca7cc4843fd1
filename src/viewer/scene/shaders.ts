/** The colour is looked up for each fragment from the interpolated value, which `encode` has put on 0 to 1. */
const COLOUR = /* glsl */ `
  uniform sampler2D palette;
  uniform bool painted;
  uniform float logSpan;
  uniform vec3 plain;
  uniform vec3 blank;
  uniform float opacity;
  uniform float limit;
  varying vec2 vValue;
  varying float vHeight;

  vec3 colour() {
    if (!painted) return plain;
    if (vValue.y > 1e-4 || (logSpan > 0.0 && vValue.x < 0.0)) return blank;
    float along = logSpan > 0.0 ? 1.0 + log(max(vValue.x, 1e-37)) / logSpan : vValue.x;
    return texture2D(palette, vec2(clamp(along, 0.0, 1.0), 0.5)).rgb;
  }
`;

export const SHEET_VERTEX = /* glsl */ `
  attribute vec2 value;
  attribute float height;
  varying vec2 vValue;
  varying float vHeight;
  varying vec3 vPlace;
  varying vec3 vNormal;

  void main() {
    vec4 place = modelViewMatrix * vec4(position, 1.0);
    vValue = value;
    vHeight = height;
    vPlace = place.xyz;
    vNormal = mat3(modelViewMatrix) * normal;
    if (vNormal.z < 0.0) vNormal = -vNormal;
    gl_Position = projectionMatrix * place;
  }
`;

/** The light is soft, so that a lit colour can still be found on the bar. A plane picture is not lit at all. */
export const SHEET_FRAGMENT = /* glsl */ `
  ${COLOUR}
  uniform bool lit;
  // Of the contours, and of the nodal line: the first one's place on the bar, their spacing, and the number of the last.
  uniform vec3 rulings[2];
  // Their half width in the camera's lengths, their opacity, and the brightness below which they are white.
  uniform vec3 pens[2];
  uniform vec3 darkInk;
  varying vec3 vPlace;
  varying vec3 vNormal;

  /** The ink of the nearest contour, and how much of this fragment it covers. */
  vec4 contour(vec3 contours, vec3 pen, float pixel) {
    float slope = max(length(vec2(dFdx(vValue.x), dFdy(vValue.x))), 1e-12);
    float level = contours.x + contours.y * clamp(floor((vValue.x - contours.x) / contours.y + 0.5), 0.0, contours.z);
    float cover = clamp(0.5 + pen.x / pixel - abs(vValue.x - level) / slope, 0.0, 1.0);
    float brightness = dot(texture2D(palette, vec2(level, 0.5)).rgb, vec3(0.3, 0.59, 0.11));
    return vec4(brightness > pen.z ? darkInk : vec3(1.0), vValue.y > 1e-4 ? 0.0 : cover * pen.y);
  }

  void main() {
    // From the slopes of the depth. A cross product can be zero deep in a zoom, where normalize is undefined.
    float pixel = max(abs(dFdx(vPlace.x)), 1e-12);
    vec3 facing = normalize(vec3(-dFdx(vPlace.z) / pixel, -dFdy(vPlace.z) / pixel, 1.0));
    vec4 ink = pens[0].y > 0.0 ? contour(rulings[0], pens[0], pixel) : vec4(0.0);
    vec4 nodal = pens[1].y > 0.0 ? contour(rulings[1], pens[1], pixel) : vec4(0.0);
    if (vHeight > limit) discard;
    vec3 rgb = colour();
    float alpha = opacity;
    if (lit) {
      if (dot(vNormal, vNormal) > 1e-6 && dot(normalize(vNormal), facing) > 0.7) facing = normalize(vNormal);
      float light = dot(facing, normalize(vec3(-0.2, 0.5, 0.84)));
      rgb *= 0.7 + 0.36 * clamp(light, -0.2, 0.84);
      // Multiplied out: rounding can take it just under zero, where pow is undefined.
      float grazing = 1.0 - abs(facing.z);
      if (opacity < 0.5) alpha *= 1.0 + 2.0 * grazing * grazing * grazing;
    }
    gl_FragColor = vec4(mix(mix(rgb, ink.rgb, ink.a), nodal.rgb, nodal.a), alpha);
  }
`;

/** Stretches a square over a segment. `vPixel` is in pixels along and across it, from its start. */
export const STROKE_VERTEX = /* glsl */ `
  attribute vec3 start;
  attribute vec3 end;
  attribute vec4 values;
  attribute vec2 heights;
  uniform bool free;
  uniform vec2 viewport;
  uniform float width;
  uniform int shape;
  varying vec2 vValue;
  varying float vHeight;
  varying vec2 vPixel;
  varying float vLength;

  void main() {
    vec2 pixels = 0.5 * viewport * vec2(projectionMatrix[0][0], projectionMatrix[1][1]);
    vec4 a = modelViewMatrix * vec4(start, 1.0);
    vec4 b = modelViewMatrix * vec4(end, 1.0);
    vec2 span = (b.xy - a.xy) * pixels;
    vLength = length(span);
    vec2 along = vLength > 1e-6 ? span / vLength : vec2(1.0, 0.0);
    float reach = 0.5 * width + (shape == 0 ? 2.0 : 7.0);
    vPixel = vec2(position.x * vLength + (2.0 * position.x - 1.0) * reach, position.y * reach);
    float t = vLength > 1.0 ? vPixel.x / vLength : position.x;
    vValue = mix(values.xy, values.zw, position.x);
    vHeight = mix(heights.x, heights.y, t);
    vec4 place = mix(a, b, position.x);
    place.xy = a.xy + (vPixel.x * along + vPixel.y * vec2(-along.y, along.x)) / pixels;
    // Towards the eye, or a line would sink into the surface that it lies on.
    if (!free) place.z += (2.0 * width + 3.0) / pixels.x + (shape == 0 ? 0.0 : distance(a, b));
    gl_Position = projectionMatrix * place;
  }
`;

export const STROKE_FRAGMENT = /* glsl */ `
  ${COLOUR}
  uniform float width;
  uniform int shape;
  uniform bool rounded;
  uniform float rimWidth;
  uniform vec3 rim;
  uniform float density;
  varying vec2 vPixel;
  varying float vLength;

  float outsideHead(float tip, float size) {
    vec2 p = vec2(vPixel.x - tip, abs(vPixel.y));
    return max(dot(p, vec2(0.38, 0.925)), -size - p.x);
  }

  /** Signed distance from the shape, in pixels. */
  float outside() {
    if (shape == 2) return outsideHead(4.5, 9.0);
    float size = shape == 1 ? min(8.0, 0.55 * vLength) : 0.0;
    float thickness = shape == 1 ? width * min(1.0, 0.3 + vLength / 16.0) : width;
    float shaft = length(vec2(vPixel.x - clamp(vPixel.x, 0.0, vLength - size), vPixel.y)) - 0.5 * thickness;
    return shape == 1 ? min(shaft, outsideHead(vLength, size)) : shaft;
  }

  void main() {
    // Round caps would darken the joints of a translucent line, and put its rim across them.
    bool capped = rounded || shape != 0;
    if (vHeight > limit || (!capped && (vPixel.x < 0.0 || vPixel.x > vLength))) discard;
    float gap = outside();
    float core = clamp(0.5 - gap * density, 0.0, 1.0);
    float whole = clamp(0.5 - (gap - rimWidth) * density, 0.0, 1.0);
    if (whole < 0.02) discard;
    gl_FragColor = vec4(mix(rim, colour(), core / whole), opacity * mix(0.75 * whole, whole, core / whole));
  }
`;
