// The half of a viewer that runs in a worker. It holds the scenes, paints and draws them, so the page never waits.
import { unpack } from '../scenes/packing.js';
import type { Model, Scene, Spot } from '../scenes/scene.js';
import { Drawing } from './drawing.js';
import { describeFace, inputSide, type Legend, paint, resultSide, type Side, viewsOf } from './paint.js';
import { edgeLengths } from './polygons.js';
import { type Approach, approachTo, cameraOf, faceAt, framingOf } from './sight.js';
import type { Cut, Eye, Framing, View } from './views.js';

/** Scenes that have the same input, or none. Text is a packed value in base64. `input` is that of the packed scenes. */
export interface Cast {
  input?: string;
  scenes: (Scene | string)[];
}

function decode<Value>(base64: string): Value {
  const text = atob(base64);
  return unpack(new Uint8Array(text.length).map((_, i) => text.charCodeAt(i)));
}

function spacingOf({ spacing, mesh }: Model): number {
  const lengths = mesh ? edgeLengths(mesh).sort() : [];
  return spacing ?? (lengths[lengths.length >> 1] || 1);
}

/** What a viewer can ask of its stage. */
export class Stage {
  private input?: Model;
  private scenes: Cast['scenes'] = [];
  private sides: Side[] = [];
  private drawings: Drawing[] = [];

  private scene(index: number): Scene {
    const given = this.scenes[index];
    return (this.scenes[index] = typeof given === 'string' ? { ...decode<Scene>(given), input: this.input } : given);
  }

  /** Takes the scenes, and tells how to frame them. */
  load({ input, scenes }: Cast): Pick<Scene, 'flat' | 'unit' | 'center'> & { hasInput: boolean; framing: Framing } {
    this.input = input === undefined ? undefined : decode<Model>(input);
    this.scenes = scenes;
    const { input: before, result, flat, unit, center } = this.scene(0);
    const positions = (before ?? result).mesh?.positions ?? result.points ?? new Int16Array(3);
    return { flat, unit, center, hasInput: before !== undefined, framing: framingOf(positions, flat) };
  }

  private spot(scene: number, finding = -1): Spot | undefined {
    return this.scene(scene).verdict?.findings[finding]?.spot;
  }

  /** Paints the `chosen` scenes, of which -1 is the input, with the faces of one `finding` marked on the last. */
  async show(
    chosen: number[],
    wanted: View | undefined,
    finding: number | undefined,
  ): Promise<{ offered: View[]; view: View; captions: string[]; legend?: Legend }> {
    const last = chosen.length - 1;
    const scene = this.scene(chosen[last]);
    const sides = (this.sides = chosen.map((index) => (index < 0 ? inputSide(scene)! : resultSide(this.scene(index)))));
    const offered = viewsOf(scene);
    const view = wanted && offered.includes(wanted) ? wanted : offered[0];
    const { paintings, legend } = paint(sides, view);
    this.close();
    this.drawings = await Promise.all(paintings.map((painting, side) => Drawing.of(painting, spacingOf(sides[side]))));
    const spot = this.spot(chosen[last], finding);
    if (spot) this.drawings[last].mark(scene.result.mesh!, spot.faces);
    return { offered, view, captions: sides.map(({ caption }) => caption), legend };
  }

  /** A picture of each side. */
  draw(eye: Eye, width: number, height: number, cut: Cut | undefined): ImageBitmap[] {
    return this.drawings.map((drawing) => drawing.render(cameraOf(eye), width, height, cut));
  }

  /** Words for the face at (x, y) of a side, or none. */
  describe(side: number, eye: Eye, x: number, y: number, cut: Cut | undefined): string {
    const mesh = this.sides[side]?.mesh;
    const face = mesh?.angles && faceAt(mesh, eye, x, y, cut);
    return face === undefined ? '' : describeFace(this.sides[side], face);
  }

  /** How to see the place of a finding. */
  approach(scene: number, finding: number): Approach {
    const { result } = this.scene(scene);
    return approachTo(result.mesh!, this.spot(scene, finding)!, spacingOf(result));
  }

  /** Frees what has been drawn. */
  close(): void {
    for (const drawing of this.drawings.splice(0)) drawing.dispose();
  }
}

/** A call of a method of the stage with this number. Calls are answered one by one, in order. */
export type Request = [stage: number, method: keyof Stage, args: unknown[]];
/** The result of a call, or the message of its error. */
export type Answer = { value: unknown } | { error: string };

const stages = new Map<number, Stage>();
let queue = Promise.resolve();

async function answer([id, method, args]: Request): Promise<void> {
  const send = (message: Answer, transfer: Transferable[] = []): void => postMessage(message, { transfer });
  try {
    const stage = stages.get(id) ?? new Stage();
    if (method === 'close') stages.delete(id);
    else stages.set(id, stage);
    const value: unknown = await (stage[method] as (...all: unknown[]) => unknown)(...args);
    send({ value }, method === 'draw' ? (value as ImageBitmap[]) : []);
  } catch (error) {
    send({ error: (error as Error).message });
  }
}

addEventListener('message', ({ data }) => void (queue = queue.then(() => answer(data as Request))));
