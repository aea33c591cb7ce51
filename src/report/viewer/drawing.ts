// Paintings as three.js objects.
import {
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  Group,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  Points,
  ShaderMaterial,
  WebGLRenderer,
  type OrthographicCamera,
} from 'three';
import type { Cells } from '../scenes/scene.js';
import type { Painting } from './paint.js';

/** Flat shading by a light beside the eye. It is gentle, so that colours can still be read off the legend. */
const FACES = {
  vertexShader: `
    attribute vec3 tint;
    varying vec3 shade, place;
    void main() {
      shade = tint;
      place = (modelViewMatrix * vec4(position, 0.0)).xyz;
      gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
    }`,
  fragmentShader: `
    varying vec3 shade, place;
    void main() {
      vec3 normal = normalize(cross(dFdx(place), dFdy(place)));
      float light = 0.58 + 0.3 * max(0.0, dot(normal, vec3(-0.25, 0.6, 0.76))) + 0.21 * normal.z;
      gl_FragColor = vec4(shade * light, 1.0);
    }`,
  side: DoubleSide,
  polygonOffset: true,
  polygonOffsetFactor: 1,
  polygonOffsetUnits: 1,
};

/** Round dots, lifted toward the eye so that the surface does not cut them. */
const DOTS = {
  vertexShader: `
    uniform float pixels, lift;
    void main() {
      gl_Position = projectionMatrix * (modelViewMatrix * vec4(position, 1.0) + vec4(0.0, 0.0, lift, 0.0));
      gl_PointSize = pixels + 1.0;
    }`,
  fragmentShader: `
    uniform float pixels;
    void main() {
      float cover = 0.5 * pixels + 0.5 - (pixels + 1.0) * length(gl_PointCoord - 0.5);
      gl_FragColor = vec4(0.06, 0.2, 0.42, clamp(cover, 0.0, 1.0));
    }`,
  transparent: true,
  depthWrite: false,
};

const geometryOf = (positions: Int16Array): BufferGeometry =>
  new BufferGeometry().setAttribute('position', new BufferAttribute(Float32Array.from(positions), 3));

function geometriesOf({ owners, lengths, corners, bounds }: Cells, { colorOf, outlined }: Painting): BufferGeometry[] {
  const tints = new Uint8Array(corners.length);
  const [fans, sides]: number[][] = [[], []];
  for (let piece = 0, first = 0; piece < owners.length; first += lengths[piece++]) {
    const color = colorOf(owners[piece]);
    for (let c = first, end = first + lengths[piece]; c < end; c++) {
      for (let k = 0; k < 3; k++) tints[3 * c + k] = color[k];
      if (c > first + 1) fans.push(first, c - 1, c);
      if (outlined && bounds[c]) sides.push(c, c + 1 < end ? c + 1 : first);
    }
  }
  const faces = geometryOf(corners)
    .setAttribute('tint', new BufferAttribute(tints, 3, true))
    .setIndex(fans);
  return [faces, new BufferGeometry().setAttribute('position', faces.attributes.position).setIndex(sides)];
}

/** Browsers allow few WebGL contexts, so one draws every canvas of the page. */
let renderer: WebGLRenderer | undefined;
const materials = {
  faces: new ShaderMaterial(FACES),
  lines: new LineBasicMaterial({ color: 0x14233a, transparent: true, depthWrite: false }),
  dots: new ShaderMaterial({ ...DOTS, uniforms: { pixels: { value: 1 }, lift: { value: 0 } } }),
};

export class Drawing {
  private readonly group = new Group();
  private readonly geometries: BufferGeometry[] = [];
  /** The width of a dot, over the spacing. */
  private readonly dotShare: number;

  /** `spacing` is the usual distance between neighbouring points or vertices. */
  constructor(
    painting: Painting,
    private readonly spacing: number,
  ) {
    this.dotShare = painting.outlined ? 0.16 : 0.4;
    if (painting.polygons) {
      const [faces, lines] = geometriesOf(painting.polygons, painting);
      this.geometries.push(faces, lines);
      this.group.add(new Mesh(faces, materials.faces), new LineSegments(lines, materials.lines));
    }
    if (painting.dots) {
      const dots = geometryOf(painting.dots);
      this.geometries.push(dots);
      this.group.add(new Points(dots, materials.dots));
    }
  }

  /** Throws if the browser has no WebGL. */
  drawOn(canvas: HTMLCanvasElement, camera: OrthographicCamera): void {
    renderer ??= new WebGLRenderer({ antialias: true, alpha: true });
    const { width, height } = canvas;
    if (renderer.domElement.width !== width || renderer.domElement.height !== height)
      renderer.setSize(width, height, false);
    // Lines fade as they crowd, or a fine mesh would be all ink.
    const spacingPixels = (this.spacing * height * camera.zoom) / (camera.top - camera.bottom);
    materials.lines.opacity = Math.min(0.7, 0.04 + spacingPixels / 22);
    materials.dots.uniforms.pixels.value = Math.min(24, Math.max(1.6, this.dotShare * spacingPixels));
    materials.dots.uniforms.lift.value = this.dotShare * this.spacing;
    renderer.render(this.group, camera);
    const context = canvas.getContext('2d');
    context?.clearRect(0, 0, width, height);
    context?.drawImage(renderer.domElement, 0, 0);
  }

  dispose(): void {
    for (const geometry of this.geometries) geometry.dispose();
  }
}
