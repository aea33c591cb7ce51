// One camera for both sides of a viewer.
import { Box3, OrthographicCamera, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';

/** Beyond every coordinate of a scene. */
const DISTANCE = 1e5;

/** A three-quarter view of the broadest side. Whatever lies low along z is taken to stand on the xy plane. */
function poseFor({ x, y, z }: Vector3, flat: boolean): { up: Vector3; toward: Vector3 } {
  const upright = new Vector3(0, 1, 0);
  if (flat) return { up: upright, toward: new Vector3(0, 0, 1) };
  if (z < 0.6 * Math.min(x, y)) return { up: new Vector3(0, 0, 1), toward: new Vector3(0.3, -0.75, 1) };
  if (y < 0.5 * Math.min(x, z)) return { up: upright, toward: new Vector3(0.3, 1, 0.75) };
  return { up: upright, toward: x < z ? new Vector3(1, 0.3, 0.6) : new Vector3(0.6, 0.3, 1) };
}

export class LinkedCamera {
  readonly camera = new OrthographicCamera(-1, 1, 1, -1, 0, 2 * DISTANCE);
  private readonly controls: OrbitControls[];
  /** Half the width and height of the model, as first seen. */
  private readonly reach: Vector3;

  constructor(canvases: HTMLCanvasElement[], positions: Int16Array, flat: boolean, onChange: () => void) {
    const { camera } = this;
    const { up, toward } = poseFor(new Box3().setFromArray(positions).getSize(new Vector3()), flat);
    camera.up.copy(up);
    camera.position.copy(toward.setLength(DISTANCE));
    camera.lookAt(0, 0, 0);
    const [seen, point, turn] = [new Box3(), new Vector3(), camera.quaternion.clone().invert()];
    for (let i = 0; i < positions.length; i += 3)
      seen.expandByPoint(point.fromArray(positions, i).applyQuaternion(turn));
    this.reach = seen.getSize(new Vector3()).multiplyScalar(0.54).addScalar(1);
    const target = seen.getCenter(new Vector3()).applyQuaternion(camera.quaternion);
    camera.position.add(target);
    this.controls = canvases.map((canvas) => this.control(canvas, target, flat));
    for (const controls of this.controls) controls.addEventListener('change', onChange);
  }

  private control(canvas: HTMLCanvasElement, target: Vector3, flat: boolean): OrbitControls {
    // The wheel scrolls the page until the canvas is clicked, and so does a finger that moves up or down.
    canvas.addEventListener('wheel', (event) => {
      if (!event.ctrlKey && !event.metaKey && document.activeElement !== canvas) event.stopImmediatePropagation();
    });
    canvas.addEventListener('pointerdown', () => canvas.focus({ preventScroll: true }));
    const controls = new OrbitControls(this.camera);
    Object.assign(controls, { target, zoomToCursor: true, minZoom: 0.3, maxZoom: 300, enableRotate: !flat });
    if (flat) controls.mouseButtons.LEFT = controls.mouseButtons.RIGHT;
    controls.connect(canvas);
    controls.listenToKeyEvents(canvas);
    canvas.style.touchAction = 'pan-y';
    // The constructor has aimed the camera at the origin.
    this.camera.lookAt(target);
    controls.saveState();
    return controls;
  }

  /** Fits the model into canvases of this width over height. */
  frame(aspect: number): void {
    const top = Math.max(this.reach.y, this.reach.x / aspect);
    Object.assign(this.camera, { top, bottom: -top, right: top * aspect, left: -top * aspect });
    this.camera.updateProjectionMatrix();
  }

  reset(): void {
    this.controls[0].reset();
  }
}
