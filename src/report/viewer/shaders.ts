// How faces, lines, dots and the fill of a section are drawn. All but the fill leave out what lies beyond the plane `cut`.
import { DoubleSide, type ShaderMaterialParameters } from 'three';

const CUT = `
  uniform vec4 cut;
  varying float kept;`;
const PLACE = `
  kept = cut.w - dot(cut.xyz, position);
  gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);`;

/** Flat shading by a light above the eye. It is gentle, so that colours can still be read off the legend. */
export const FACES = {
  vertexShader: `${CUT}
    attribute vec3 tint;
    varying vec3 shade, place;
    varying vec2 texel;
    void main() {
      shade = tint;
      texel = vec2(uv.x, 1.0 - uv.y);
      place = (modelViewMatrix * vec4(position, 0.0)).xyz;
      ${PLACE}
    }`,
  fragmentShader: `${CUT}
    uniform sampler2D map;
    varying vec3 shade, place;
    varying vec2 texel;
    void main() {
      vec3 normal = normalize(cross(dFdx(place), dFdy(place)));
      float light = 0.64 + dot(normal, vec3(-0.04, 0.26, 0.32));
      vec3 color = shade * light;
      #ifdef TEXTURED
        color *= texture2D(map, texel).rgb;
      #endif
      bool isRim = kept < 4.0 * fwidth(kept);
      if (kept < 0.0) discard;
      gl_FragColor = vec4(isRim ? vec3(0.08, 0.2, 0.45) : color, 1.0);
    }`,
  side: DoubleSide,
  polygonOffset: true,
  polygonOffsetFactor: 1,
  polygonOffsetUnits: 1,
} satisfies ShaderMaterialParameters;

/** One colour, `ink`, for lines and for marked faces. */
export const INK = {
  vertexShader: `${CUT} void main() { ${PLACE} }`,
  fragmentShader: `${CUT}
    uniform vec4 ink;
    void main() {
      if (kept < 0.0) discard;
      gl_FragColor = ink;
    }`,
  transparent: true,
  depthWrite: false,
} satisfies ShaderMaterialParameters;

/** Round dots, lifted toward the eye so that the surface does not cut them. */
export const DOTS = {
  vertexShader: `${CUT}
    uniform float pixels, lift;
    attribute vec3 tint;
    varying vec3 shade;
    void main() {
      shade = tint;
      ${PLACE}
      gl_Position += projectionMatrix * vec4(0.0, 0.0, lift, 0.0);
      gl_PointSize = pixels + 1.0;
    }`,
  fragmentShader: `${CUT}
    uniform float pixels;
    varying vec3 shade;
    void main() {
      if (kept < 0.0) discard;
      float cover = 0.5 * pixels + 0.5 - (pixels + 1.0) * length(gl_PointCoord - 0.5);
      gl_FragColor = vec4(shade, clamp(cover, 0.0, 1.0));
    }`,
  transparent: true,
  depthWrite: false,
} satisfies ShaderMaterialParameters;

/** Hatching, as in a drawing of a section. */
export const FILL = {
  fragmentShader: `
    void main() {
      float hatch = step(mod(gl_FragCoord.x + gl_FragCoord.y, 20.0), 2.5);
      gl_FragColor = vec4(mix(vec3(0.62, 0.7, 0.82), vec3(0.25, 0.35, 0.52), hatch), 1.0);
    }`,
  side: DoubleSide,
} satisfies ShaderMaterialParameters;
