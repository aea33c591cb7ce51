// One viewer: a result beside the input or another result, and the controls that choose what they show.
import { LinkedCamera } from './camera.js';
import { button, Cutter, element, legendOf, type Pane, paneOf } from './controls.js';
import { openStage, type RemoteStage } from './remote-stage.js';
import type { Cast, Stage } from './stage.js';
import { type View, VIEWS } from './views.js';

/** The ring around a spot: its radius and its strokes' widths as shares of the canvas's height. One shows on any colour. */
const RING = { radius: 0.06, strokes: { white: 0.014, black: 0.006 } };

const MARK_LEGEND = { swatches: [['#b986f0', 'the faces of the chosen finding; Reset clears them']] } as const;

const explain = (root: HTMLElement, { message }: Error): void =>
  root.replaceChildren(element('p', 'notice', `The viewer needs WebGL in a worker. ${message}`));

/** The controls and canvases in an element. It is `aria-busy` while its pictures lag behind the controls. */
export class Viewer {
  private readonly views = element('div', 'views');
  private readonly legend = element('div', 'legend');
  private readonly panes: Pane[];
  private readonly camera: LinkedCamera;
  private readonly cutter: Cutter;
  private readonly resizing = new ResizeObserver(() => this.update());
  /** The finding that was last flown to. */
  private marked?: { finding: number; at: number[] };
  /** What the stage is yet to do. It is given one thing at a time, so that it never falls behind. */
  private due: { paint?: boolean; draw?: boolean; pointer?: { side: number; x: number; y: number } } = {};
  private isWorking = false;
  private isClosed = false;

  /** Shows scenes with these names in `root`. Gives undefined, and says why there, if the browser cannot. */
  static async open(root: HTMLElement, names: string[], cast: Cast, view?: View): Promise<Viewer | undefined> {
    const stage = openStage();
    try {
      return new Viewer(root, names, stage, await stage('load', cast), view);
    } catch (error) {
      explain(root, error as Error);
      return undefined;
    }
  }

  private constructor(
    private readonly root: HTMLElement,
    names: string[],
    private readonly stage: RemoteStage,
    loaded: ReturnType<Stage['load']>,
    private view: View | undefined,
  ) {
    const { hasInput, flat, framing } = loaded;
    const results = names.map((name, scene): [string, number] => [name, scene]);
    const right = paneOf('Right side', results, () => this.unmark());
    this.panes = [right];
    if (hasInput || names.length > 1) {
      const choices: typeof results = hasInput ? [['Input', -1], ...(names.length > 1 ? results : [])] : results;
      this.panes.unshift(paneOf('Left side', choices, () => this.update({ paint: true })));
    }
    if (!hasInput) right.picker.selectedIndex = names.length - 1;
    const canvases = this.panes.map(({ canvas }) => canvas);
    this.camera = new LinkedCamera(canvases, framing, flat, () => this.update());
    this.cutter = new Cutter(
      loaded,
      (axis) => this.camera.sideOn(axis),
      () => this.update(),
    );
    this.cutter.root.hidden = flat;
    this.panes.forEach((pane, side) => this.follow(pane, side));
    const hint = element(
      'span',
      'hint',
      `Drag to ${flat ? 'move' : 'turn, with Shift to move'}. Click, then scroll to zoom.`,
    );
    root.replaceChildren(
      this.views,
      element('div', 'panes', ...this.panes.map(({ figure }) => figure)),
      this.legend,
      element(
        'div',
        'bar',
        this.cutter.root,
        hint,
        button('Reset', () => this.reset()),
      ),
    );
    this.resizing.observe(right.canvas);
    this.update({ paint: true });
  }

  /** Flies to the finding whose button `event` is a click on, if it is one. */
  async flyToClicked({ target }: Event): Promise<void> {
    const pressed = (target as HTMLElement).closest<HTMLElement>('[data-finding]');
    if (!pressed) return;
    const [scene, finding] = [Number(pressed.dataset.scene), Number(pressed.dataset.finding)];
    const { picker, figure } = this.panes[this.panes.length - 1];
    this.root.ariaBusy = 'true';
    figure.scrollIntoView({ block: 'nearest', behavior: 'smooth' });
    const approach = await this.stage('approach', scene, finding);
    picker.value = String(scene);
    this.marked = { finding, at: approach.at };
    this.cutter.set(approach.cut);
    this.update({ paint: true });
    this.camera.fly(approach);
  }

  /** Frees the scenes. The element is left as it is. */
  close(): void {
    this.isClosed = true;
    this.resizing.disconnect();
    this.camera.dispose();
    void this.stage('close');
  }

  private unmark(): void {
    this.marked = undefined;
    this.update({ paint: true });
  }

  private reset(): void {
    this.camera.reset();
    this.cutter.set(undefined);
    if (this.marked) this.unmark();
  }

  private follow({ canvas, readout }: Pane, side: number): void {
    const point = ({ offsetX, offsetY }: PointerEvent): void =>
      this.update({
        pointer: { side, x: (2 * offsetX) / canvas.clientWidth - 1, y: 1 - (2 * offsetY) / canvas.clientHeight },
      });
    canvas.addEventListener('pointerup', point);
    canvas.addEventListener('pointermove', (event) => event.buttons === 0 && point(event));
    // A finger leaves when it is lifted, and what it touched is yet to be read.
    canvas.addEventListener('pointerleave', ({ pointerType }) => {
      if (pointerType !== 'touch') this.update({ pointer: { side, x: NaN, y: NaN } });
      readout.textContent = '';
    });
  }

  private update(due: Viewer['due'] = { draw: true }): void {
    Object.assign(this.due, due);
    if (this.isWorking) return;
    this.isWorking = true;
    this.root.ariaBusy = 'true';
    requestAnimationFrame(() => void this.work().catch((error: Error) => explain(this.root, error)));
  }

  private async work(): Promise<void> {
    while (!this.isClosed && Object.keys(this.due).length > 0) {
      const { paint, draw, pointer } = this.due;
      this.due = {};
      if (paint) await this.paint();
      if (paint || draw) await this.draw();
      if (pointer) await this.describe(pointer);
    }
    this.isWorking = false;
    if (!this.isClosed) this.root.ariaBusy = 'false';
  }

  private async paint(): Promise<void> {
    const chosen = this.panes.map(({ picker }) => Number(picker.value));
    const { offered, view, captions, legend } = await this.stage('show', chosen, this.view, this.marked?.finding);
    const choose = (key: View): void => {
      this.view = key;
      this.update({ paint: true });
    };
    const hadFocus = this.views.contains(document.activeElement);
    this.views.replaceChildren(...offered.map((key) => button(VIEWS[key], () => choose(key), key === view)));
    this.views.dataset.view = view;
    if (hadFocus) (this.views.children[offered.indexOf(view)] as HTMLElement).focus({ preventScroll: true });
    this.panes.forEach(({ picker, caption, canvas }, side) => {
      caption.textContent = captions[side];
      canvas.ariaLabel = `${picker.selectedOptions[0].text}: ${VIEWS[view]}`;
    });
    this.legend.replaceChildren(...legendOf(legend), ...legendOf(this.marked && MARK_LEGEND));
  }

  private async draw(): Promise<void> {
    const { clientWidth, clientHeight } = this.panes[0].canvas;
    // At least two pixels to the point, which keeps lines fine on any screen.
    const [width, height] = [clientWidth, clientHeight].map((side) => Math.round(side * Math.max(2, devicePixelRatio)));
    if (width * height === 0 || this.isClosed) return;
    const eye = this.camera.eye(width / height);
    const ring = this.marked && this.camera.project(this.marked.at);
    const pictures = await this.stage('draw', eye, width, height, this.cutter.cut);
    pictures.forEach((picture, side) => {
      const context = Object.assign(this.panes[side].canvas, { width, height }).getContext('2d')!;
      context.drawImage(picture, 0, 0);
      picture.close();
      if (!ring) return;
      context.arc((width * (1 + ring[0])) / 2, (height * (1 - ring[1])) / 2, RING.radius * height, 0, 2 * Math.PI);
      for (const [strokeStyle, share] of Object.entries(RING.strokes))
        Object.assign(context, { strokeStyle, lineWidth: share * height }).stroke();
    });
    if (!this.isClosed) this.root.dataset.drawn = this.views.dataset.view;
  }

  private async describe({ side, x, y }: NonNullable<Viewer['due']['pointer']>): Promise<void> {
    const { canvas, readout } = this.panes[side];
    const eye = this.camera.eye(canvas.width / canvas.height);
    readout.textContent = Number.isNaN(x) ? '' : await this.stage('describe', side, eye, x, y, this.cutter.cut);
  }
}
