// Lines of sight: how a model is first framed, what lies under the pointer, and from where a spot can be seen.
import { Box3, BufferAttribute, DoubleSide, OrthographicCamera, Quaternion, Ray, Vector3 } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { type Spot, STEPS, type Triangles } from '../scenes/scene.js';
import { geometryOf } from './drawing.js';
import { type Cut, DISTANCE, type Eye, type Framing } from './views.js';

/** A spot is shown with this many of the usual edge lengths around it, or with its whole face if that is larger. */
const SURROUNDINGS = 6;
/** In steps. However coarse the mesh, no more is shown around a spot, or the view would be no close-up. */
const WIDEST = STEPS / 10;
/** In steps. A face this near in front of a spot does not hide it: both are rounded. */
const ROUNDING = 4;

/** A three-quarter view of the broadest side. Whatever lies low along z is taken to stand on the xy plane. */
function poseFor({ x, y, z }: Vector3, flat: boolean): Pick<Framing, 'up' | 'toward'> {
  const upright = [0, 1, 0];
  if (flat) return { up: upright, toward: [0, 0, 1] };
  if (z < 0.6 * Math.min(x, y)) return { up: [0, 0, 1], toward: [0.3, -0.75, 1] };
  if (y < 0.5 * Math.min(x, z)) return { up: upright, toward: [0.3, 1, 0.75] };
  return { up: upright, toward: x < z ? [1, 0.3, 0.6] : [0.6, 0.3, 1] };
}

/** How to show all of these points. */
export function framingOf(positions: Int16Array, flat: boolean): Framing {
  const box = new Box3().setFromArray(positions);
  const pose = poseFor(box.getSize(new Vector3()), flat);
  const camera = new OrthographicCamera();
  camera.up.fromArray(pose.up);
  camera.position.fromArray(pose.toward);
  camera.lookAt(0, 0, 0);
  const [seen, point, turn] = [new Box3(), new Vector3(), camera.quaternion.clone().invert()];
  for (let i = 0; i < positions.length; i += 3) seen.expandByPoint(point.fromArray(positions, i).applyQuaternion(turn));
  return {
    ...pose,
    target: seen.getCenter(new Vector3()).applyQuaternion(camera.quaternion).toArray(),
    reach: seen.getSize(new Vector3()).multiplyScalar(0.54).addScalar(1).toArray(),
    box: [box.min.toArray(), box.max.toArray()],
  };
}

/** The camera that an `Eye` stands for. */
export function cameraOf({ position, quaternion, zoom, top, right }: Eye): OrthographicCamera {
  const camera = Object.assign(new OrthographicCamera(-right, right, top, -top, 0, 2 * DISTANCE), { zoom });
  camera.position.fromArray(position);
  camera.quaternion.copy(new Quaternion().fromArray(quaternion));
  camera.updateProjectionMatrix();
  camera.updateMatrixWorld();
  return camera;
}

const trees = new WeakMap<Triangles, MeshBVH>();

function treeOf(mesh: Triangles): MeshBVH {
  if (!trees.has(mesh))
    trees.set(
      mesh,
      new MeshBVH(geometryOf(mesh.positions).setIndex(new BufferAttribute(mesh.indices, 1)), { indirect: true }),
    );
  return trees.get(mesh)!;
}

/** The face that is seen at (x, y), each from -1 to 1. Undefined for the background and for the fill of a section. */
export function faceAt(mesh: Triangles, eye: Eye, x: number, y: number, cut: Cut | undefined): number | undefined {
  const camera = cameraOf(eye);
  const ray = new Ray(new Vector3(x, y, -1).unproject(camera), camera.getWorldDirection(new Vector3()));
  const hits = treeOf(mesh)
    .raycast(ray, DoubleSide)
    .filter(({ point }) => !cut || cut.sign * (point.getComponent(cut.axis) - cut.at) <= 0)
    .sort((a, b) => a.distance - b.distance);
  const isFilled = cut && mesh.isSolid && hits.length % 2 === 1 && cut.sign * ray.direction.getComponent(cut.axis) < 0;
  return isFilled ? undefined : (hits[0]?.faceIndex ?? undefined);
}

/** Where to look at a spot from, how much to show around it, and the section that lays it open if it is hidden. */
export interface Approach {
  at: number[];
  toward: number[];
  radius: number;
  cut?: Cut;
}

/** `spacing` is the usual edge length of `mesh`. */
export function approachTo(mesh: Triangles, { at }: Spot, spacing: number): Approach {
  const [tree, point] = [treeOf(mesh), new Vector3().fromArray(at)];
  const face = tree.closestPointToPoint(point)?.faceIndex ?? 0;
  const [a, b, c] = [0, 1, 2].map((k) => new Vector3().fromArray(mesh.positions, 3 * mesh.indices[3 * face + k]));
  const radius = Math.min(
    WIDEST,
    Math.max(SURROUNDINGS * spacing, ...[a, b, c].map((corner) => corner.distanceTo(point))),
  );
  const normal = b.sub(a).cross(c.sub(a)).normalize();
  if (normal.lengthSq() === 0) normal.set(0, 0, 1);
  // A little askew, so that relief shows and the camera never looks along its own up.
  const around = [0, 1, 2, 3, 4, 5, 6, 7].map((i) =>
    new Vector3(i & 1 ? 1 : -1, i & 2 ? 1 : -1, i & 4 ? 1 : -1).normalize(),
  );
  const directions = [1, -1].flatMap((side) =>
    [0.3, 0.9].flatMap((tilt) =>
      around.map((aside) => aside.clone().multiplyScalar(tilt).addScaledVector(normal, side).normalize()),
    ),
  );
  const clear = directions.find(
    (toward) => !tree.raycastFirst(new Ray(point, toward), DoubleSide, ROUNDING + spacing / 10),
  );
  if (clear) return { at, radius, toward: clear.toArray() };
  const sizes = normal.toArray().map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  const sign = Math.sign(normal.getComponent(axis));
  const toward = new Vector3(0.2, 0.2, 0.2).setComponent(axis, sign).normalize().toArray();
  return { at, radius, toward, cut: { axis, sign, at: at[axis] + (sign * spacing) / 2 } };
}
