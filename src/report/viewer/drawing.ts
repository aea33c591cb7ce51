// Paintings as three.js objects.
import {
  BackSide,
  BufferAttribute,
  BufferGeometry,
  ClampToEdgeWrapping,
  DecrementWrapStencilOp,
  DoubleSide,
  FrontSide,
  Group,
  IncrementWrapStencilOp,
  LineSegments,
  Mesh,
  MirroredRepeatWrapping,
  NotEqualStencilFunc,
  type OrthographicCamera,
  PlaneGeometry,
  Points,
  RepeatWrapping,
  ShaderMaterial,
  type ShaderMaterialParameters,
  Texture,
  Vector3,
  Vector4,
  WebGLRenderer,
} from 'three';
import { type Cells, type Look, STEPS, type Triangles } from '../scenes/scene.js';
import type { Painting } from './paint.js';
import { DOTS, FACES, FILL, INK } from './shaders.js';
import type { Cut } from './views.js';

const DOT_COLOR = [15, 51, 107];
/** In pixels. A texture is shrunk to this, which is more than a pane can show. */
const LONGEST_TEXTURE_SIDE = 2048;
const WRAPS = { repeat: RepeatWrapping, clamp: ClampToEdgeWrapping, mirror: MirroredRepeatWrapping };

const uniforms = { cut: { value: new Vector4() }, pixels: { value: 1 }, lift: { value: 0 } };
const material = (parameters: ShaderMaterialParameters, own = {}): ShaderMaterial =>
  new ShaderMaterial({ ...parameters, uniforms: { ...uniforms, ...own } });
const lineInk = new Vector4(0.08, 0.14, 0.23);
/** A section is filled where more faces turn away from the eye than toward it, behind the plane. */
const COUNTING = { ...FACES, colorWrite: false, depthWrite: false, depthTest: false, stencilWrite: true };
const materials = {
  faces: material(FACES),
  lines: material(INK, { ink: { value: lineInk } }),
  marked: material({ ...INK, side: DoubleSide }, { ink: { value: new Vector4(0.6, 0.2, 0.9, 0.45) } }),
  dots: material(DOTS),
  exits: material({ ...COUNTING, side: BackSide, stencilZPass: IncrementWrapStencilOp }),
  entries: material({ ...COUNTING, side: FrontSide, stencilZPass: DecrementWrapStencilOp }),
  fill: material({ ...FILL, stencilWrite: true, stencilFunc: NotEqualStencilFunc }),
};
const PLANE = new PlaneGeometry(2 * STEPS, 2 * STEPS);

/** A geometry with these vertices, and nothing more. */
export const geometryOf = (positions: Int16Array): BufferGeometry =>
  new BufferGeometry().setAttribute('position', new BufferAttribute(Float32Array.from(positions), 3));

/** The faces are in one group for each texture, after the group of those with none. */
function geometriesOf(
  { owners, lengths, corners, bounds }: Cells,
  { colorOf, outlined, look }: Painting,
): BufferGeometry[] {
  const tints = look?.tints ?? new Uint8Array(corners.length);
  const fans = Array.from({ length: 1 + (look?.textures.length ?? 0) }, (): number[] => []);
  const sides: number[] = [];
  for (let piece = 0, first = 0; piece < owners.length; first += lengths[piece++]) {
    const color = colorOf(owners[piece]);
    const group = fans[1 + (look?.textureOf?.[piece] ?? -1)];
    for (let c = first, end = first + lengths[piece]; c < end; c++) {
      if (!look) for (let k = 0; k < 3; k++) tints[3 * c + k] = color[k];
      if (c > first + 1) group.push(first, c - 1, c);
      if (outlined && bounds[c]) sides.push(c, c + 1 < end ? c + 1 : first);
    }
  }
  const faces = geometryOf(corners)
    .setAttribute('tint', new BufferAttribute(tints, 3, true))
    .setIndex(([] as number[]).concat(...fans));
  if (look?.uvs) faces.setAttribute('uv', new BufferAttribute(look.uvs, 2));
  for (let group = 0, start = 0; group < fans.length; start += fans[group++].length)
    faces.addGroup(start, fans[group].length, group);
  return [faces, new BufferGeometry().setAttribute('position', faces.attributes.position).setIndex(sides)];
}

/** Undefined for a picture that the browser cannot decode. */
async function decodeTexture({
  bytes,
  wrap = ['repeat', 'repeat'],
}: Look['textures'][number]): Promise<Texture | undefined> {
  const raw = { premultiplyAlpha: 'none', colorSpaceConversion: 'none' } as const;
  let image = await createImageBitmap(new Blob([bytes as BlobPart]), raw).catch(() => undefined);
  if (!image) return undefined;
  const [resizeWidth, resizeHeight] = [image.width, image.height].map((side) => Math.min(side, LONGEST_TEXTURE_SIDE));
  image = await createImageBitmap(image, { ...raw, resizeWidth, resizeHeight, resizeQuality: 'medium' });
  return Object.assign(new Texture(image), { wrapS: WRAPS[wrap[0]], wrapT: WRAPS[wrap[1]], needsUpdate: true });
}

/** Browsers allow few WebGL contexts, so one draws every canvas of the page. */
let renderer: WebGLRenderer | undefined;

/** One side of a viewer, ready to be drawn. */
export class Drawing {
  private readonly group = new Group();
  private readonly section = new Group();
  private readonly fill = Object.assign(new Mesh(PLANE, materials.fill), { renderOrder: 1 });
  private readonly owned: { dispose(): void }[] = [];
  /** The width of a dot, over the spacing. */
  private readonly dotShare: number;

  /** `spacing` is the usual distance between neighbouring points or vertices. */
  static async of(painting: Painting, spacing: number): Promise<Drawing> {
    return new Drawing(painting, spacing, await Promise.all((painting.look?.textures ?? []).map(decodeTexture)));
  }

  private constructor(
    painting: Painting,
    private readonly spacing: number,
    textures: (Texture | undefined)[],
  ) {
    const { polygons, dots, dotColors, outlined, isSolid } = painting;
    this.dotShare = outlined ? 0.16 : dotColors ? 0.75 : 0.4;
    if (polygons) {
      const [faces, lines] = geometriesOf(polygons, painting).map((geometry) => this.own(geometry));
      const textured = textures.map((map) =>
        map
          ? this.own(material({ ...FACES, defines: { TEXTURED: 1 } }, { map: { value: this.own(map) } }))
          : materials.faces,
      );
      this.group.add(
        new Mesh(faces, [materials.faces, ...textured]),
        new LineSegments(lines, materials.lines),
        this.section,
      );
      if (isSolid) this.section.add(new Mesh(faces, materials.exits), new Mesh(faces, materials.entries), this.fill);
    }
    if (dots) {
      const tints = dotColors ?? new Uint8Array(dots.length).map((_, i) => DOT_COLOR[i % 3]);
      const geometry = geometryOf(dots).setAttribute('tint', new BufferAttribute(tints, 3, true));
      this.group.add(new Points(this.own(geometry), materials.dots));
    }
  }

  private own<Resource extends { dispose(): void }>(resource: Resource): Resource {
    this.owned.push(resource);
    return resource;
  }

  /** Lays a colour over these faces of `mesh`. */
  mark({ positions, indices }: Triangles, faces: Uint32Array): void {
    const corners = Uint32Array.from(
      { length: 3 * faces.length },
      (_, h) => indices[3 * faces[Math.floor(h / 3)] + (h % 3)],
    );
    this.group.add(
      new Mesh(this.own(geometryOf(positions).setIndex(new BufferAttribute(corners, 1))), materials.marked),
    );
  }

  private cutBy(cut: Cut | undefined): void {
    this.section.visible = cut !== undefined;
    if (!cut) return void uniforms.cut.value.set(0, 0, 0, 1);
    const normal = new Vector3().setComponent(cut.axis, cut.sign);
    // Coordinates are whole, so no face lies in a plane that is half a step off.
    const offset = Math.round(cut.sign * cut.at) + 0.5;
    uniforms.cut.value.set(normal.x, normal.y, normal.z, offset);
    this.fill.quaternion.setFromUnitVectors(new Vector3(0, 0, 1), normal);
    this.fill.position.copy(normal).multiplyScalar(offset);
  }

  /** Throws if the browser has no WebGL. */
  render(camera: OrthographicCamera, width: number, height: number, cut: Cut | undefined): ImageBitmap {
    renderer ??= new WebGLRenderer({ canvas: new OffscreenCanvas(1, 1), antialias: true, alpha: true, stencil: true });
    const canvas = renderer.domElement as unknown as OffscreenCanvas;
    if (canvas.width !== width || canvas.height !== height) renderer.setSize(width, height, false);
    // Lines fade as they crowd, or a fine mesh would be all ink.
    const spacingPixels = (this.spacing * height * camera.zoom) / (camera.top - camera.bottom);
    lineInk.w = Math.min(0.7, 0.04 + spacingPixels / 22);
    uniforms.pixels.value = Math.min(24, Math.max(1.6, this.dotShare * spacingPixels));
    uniforms.lift.value = this.dotShare * this.spacing;
    this.cutBy(cut);
    renderer.render(this.group, camera);
    return canvas.transferToImageBitmap();
  }

  dispose(): void {
    for (const resource of this.owned) resource.dispose();
  }
}
