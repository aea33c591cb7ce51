// Where the input's own sheets cross or touch. A crossing of the result at such a place is not new.
import { List } from '../../core/arrays.js';
import type { int } from '../../core/int.js';
import { approachFace } from '../../geometry/closest-point.js';
import { crossing } from '../../geometry/crossing.js';
import { dotRows, squaredDistance } from '../../geometry/vectors.js';
import { faceOf } from '../../mesh/half-edges.js';
import type { Sheets } from '../../mesh/triangles.js';
import { Bvh } from '../../spatial/bvh.js';
import { PairSearch } from '../../spatial/pair-search.js';
import { facesCross } from '../../spatial/piercing.js';

/** Sheets this close, in diagonals, touch: a file in single precision, or with six digits, cannot tell them apart. */
const TOUCH = 5e-6;
/** Faces of one part whose normals have a dot product below this are two sheets, not neighbours in one. */
const OPPOSED = -0.9;
/** A face is at a contact within this many of its own radii, or within the reach: chords move a crossing that far. */
const RADII = 4;
/** The guard grants this share of that, so that the pieces of a face that it has let pass are still at the contact. */
const STRICT = 0.6;

const from = new Float64Array(3);
const nearest = new Float64Array(4);
const pair = new Float64Array(18);

/** Whether a corner of `face` touches `other`, with which it shares no vertex, or the face does once it is nudged. */
function touches({ mesh: { positions, indices } }: Bvh, normals: Float64Array, face: int, other: int): boolean {
  for (let h = 0; h < 3; h++) {
    for (let k = 0; k < 3; k++) {
      from[k] = positions[3 * indices[3 * face + h] + k];
      pair[9 + 3 * h + k] = positions[3 * indices[3 * other + h] + k];
    }
    nearest[3] = TOUCH * TOUCH;
    if (approachFace(positions, indices, other, from, nearest, false)) return true;
  }
  for (let side = -1; side <= 1; side += 2) {
    for (let i = 0; i < 9; i++)
      pair[i] =
        positions[3 * indices[3 * face + ((i / 3) | 0)] + (i % 3)] + side * TOUCH * normals[3 * other + (i % 3)];
    if (crossing(pair, 0, 1, 2, 3, 4, 5)) return true;
  }
  return false;
}

function sharesVertex(indices: Uint32Array, face: int, other: int): boolean {
  for (let g = 3 * face; g < 3 * face + 3; g++)
    for (let h = 3 * other; h < 3 * other + 3; h++) if (indices[g] === indices[h]) return true;
  return false;
}

/** Marks the faces of a tree, which has those of `surface`, that cross or touch another sheet. */
class ContactSearch extends PairSearch {
  readonly found: Uint8Array;

  constructor(
    tree: Bvh,
    private readonly surface: Sheets,
  ) {
    super(tree, TOUCH);
    this.found = new Uint8Array(tree.order.length);
  }

  visit(face: int, other: int): void {
    const { found, tree } = this;
    const { normals, parts } = this.surface;
    if (found[face] && found[other]) return;
    const apart =
      parts[face] !== parts[other] ||
      dotRows(normals, face, other) < OPPOSED ||
      (this.isOnBorder(face) && this.isOnBorder(other));
    const meet =
      facesCross(tree.mesh, face, other) > 0 ||
      (apart &&
        !sharesVertex(tree.mesh.indices, face, other) &&
        (touches(tree, normals, face, other) || touches(tree, normals, other, face)));
    if (meet) found[face] = found[other] = 1;
  }

  private isOnBorder(face: int): boolean {
    const { twins } = this.surface;
    return Math.min(twins[3 * face], twins[3 * face + 1], twins[3 * face + 2]) < 0;
  }
}

/** The contacts of an input, which are looked for when first asked about. */
export class Contacts {
  /** 1 for each face of the input at a contact. Empty until they have been looked for. */
  faces: Uint8Array = new Uint8Array(0);
  private tree?: Bvh;
  private hint = -1;
  private readonly centre = new Float64Array(3);

  constructor(
    private readonly input: Bvh,
    readonly surface: Sheets,
    /** In diagonals. */
    private readonly reach: number,
  ) {}

  /** Whether triangle abc is at a contact. With `strictly`, whether it will stay so when it is refined. */
  reaches(positions: Float64Array, a: int, b: int, c: int, strictly = false): boolean {
    const { centre } = this;
    const tree = (this.tree ||= this.find());
    if (tree.order.length === 0) return false;
    for (let k = 0; k < 3; k++) centre[k] = (positions[3 * a + k] + positions[3 * b + k] + positions[3 * c + k]) / 3;
    const radius = Math.sqrt(
      Math.max(
        squaredDistance(positions, a, 0, centre),
        squaredDistance(positions, b, 0, centre),
        squaredDistance(positions, c, 0, centre),
      ),
    );
    const reach = strictly ? STRICT * this.reach + radius : Math.max(RADII * radius, this.reach + radius);
    this.hint = tree.near(centre, reach, this.hint);
    return tree.found[3] <= reach * reach;
  }

  private find(): Bvh {
    const { positions, indices } = this.input.mesh;
    const search = new ContactSearch(this.input, this.surface);
    search.within(0);
    this.faces = search.found;
    const corners = new List(new Uint32Array(0));
    for (let h = 0; h < indices.length; h++) if (search.found[faceOf(h)]) corners.push(indices[h]);
    return new Bvh({ positions, indices: corners.toArray() });
  }
}
