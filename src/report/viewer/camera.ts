// One camera for both sides of a viewer.
import { OrthographicCamera, Quaternion, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Approach } from './sight.js';
import { DISTANCE, type Eye, type Framing } from './views.js';

/** In milliseconds: long enough to follow where the camera goes. */
const FLIGHT_TIME = 600;

/** The camera, and the pointer and keys that move it on each canvas. */
export class LinkedCamera {
  private readonly camera = new OrthographicCamera(-1, 1, 1, -1, 0, 2 * DISTANCE);
  private readonly controls: OrbitControls[];
  private readonly target: Vector3;
  private flight = 0;

  constructor(
    canvases: HTMLCanvasElement[],
    private readonly framing: Framing,
    private readonly flat: boolean,
    private readonly onChange: () => void,
  ) {
    const { camera } = this;
    this.target = new Vector3().fromArray(framing.target);
    camera.up.fromArray(framing.up);
    camera.position.fromArray(framing.toward).setLength(DISTANCE).add(this.target);
    this.controls = canvases.map((canvas) => this.control(canvas, this.target, flat));
    for (const controls of this.controls) {
      controls.addEventListener('change', onChange);
      controls.addEventListener('start', () => cancelAnimationFrame(this.flight));
    }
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

  /** The camera, with the model fitted into canvases of this width over height. */
  eye(aspect: number): Eye {
    const { camera } = this;
    const [across, up] = this.framing.reach;
    const top = Math.max(up, across / aspect);
    Object.assign(camera, { top, bottom: -top, right: top * aspect, left: -top * aspect });
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
    const { position, quaternion, zoom, right } = camera;
    return { position: position.toArray(), quaternion: quaternion.toArray(), zoom, top, right };
  }

  /** Where a point is seen, from -1 to 1 across and up. */
  project(point: number[]): number[] {
    return new Vector3().fromArray(point).project(this.camera).toArray();
  }

  /** 1 if the camera is on the high side of the model along `axis`, else -1. */
  sideOn(axis: number): number {
    return this.camera.position.getComponent(axis) < this.target.getComponent(axis) ? -1 : 1;
  }

  /** Moves to a close view of a place. */
  fly({ at, toward, radius }: Approach): void {
    const { camera, target } = this;
    const from = { target: target.clone(), toward: camera.position.clone().sub(target).normalize(), zoom: camera.zoom };
    const turn = new Quaternion().setFromUnitVectors(
      from.toward,
      this.flat ? from.toward : new Vector3().fromArray(toward),
    );
    const zoom = Math.min(this.controls[0].maxZoom, Math.max(1, Math.min(camera.top, camera.right) / radius));
    const start = matchMedia('(prefers-reduced-motion: reduce)').matches ? -Infinity : performance.now();
    const step = (): void => {
      const time = Math.min(1, (performance.now() - start) / FLIGHT_TIME);
      const share = time * time * (3 - 2 * time);
      target.lerpVectors(from.target, new Vector3().fromArray(at), share);
      camera.position
        .copy(from.toward)
        .applyQuaternion(new Quaternion().slerp(turn, share))
        .setLength(DISTANCE)
        .add(target);
      camera.zoom = from.zoom * (zoom / from.zoom) ** share;
      camera.lookAt(target);
      this.onChange();
      if (time < 1) this.flight = requestAnimationFrame(step);
    };
    cancelAnimationFrame(this.flight);
    step();
  }

  reset(): void {
    cancelAnimationFrame(this.flight);
    this.controls[0].reset();
  }

  dispose(): void {
    cancelAnimationFrame(this.flight);
    for (const controls of this.controls) controls.dispose();
  }
}
