/** Limited-memory BFGS (Nocedal 1980): turns gradients into steps, from the last few steps and what they changed. */
export class Lbfgs {
  private readonly pairs: { step: Float64Array; change: Float64Array; curvature: number }[] = [];

  constructor(private readonly memory: number) {}

  /** Remembers a step and the change of the gradient over it, unless the curvature along it was not positive. */
  remember(step: Float64Array, change: Float64Array): void {
    const curvature = dot(step, change);
    if (!(curvature > 0)) return;
    if (this.pairs.push({ step, change, curvature }) > this.memory) this.pairs.shift();
  }

  forget(): void {
    this.pairs.length = 0;
  }

  /** The next step. `compliance` estimates the diagonal of the inverse Hessian. */
  step(gradient: Float64Array, compliance: Float64Array): Float64Array {
    const { pairs } = this;
    const step = new Float64Array(gradient.length);
    addScaled(step, gradient, -1);
    const weights = pairs.map(() => 0);
    for (let k = pairs.length - 1; k >= 0; k--) {
      weights[k] = dot(pairs[k].step, step) / pairs[k].curvature;
      addScaled(step, pairs[k].change, -weights[k]);
    }
    const scale = this.scale(compliance);
    for (let k = 0; k < step.length; k++) step[k] *= scale * compliance[k];
    pairs.forEach((pair, k) => addScaled(step, pair.step, weights[k] - dot(pair.change, step) / pair.curvature));
    return step;
  }

  /** The factor that fits `compliance` to the last step. */
  private scale(compliance: Float64Array): number {
    const last = this.pairs.at(-1);
    if (!last) return 1;
    let sum = 0;
    for (let k = 0; k < compliance.length; k++) sum += last.change[k] ** 2 * compliance[k];
    return sum > 0 ? last.curvature / sum : 1;
  }
}

/** The dot product of two vectors of any length. */
export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** Adds `factor` times `source` to `target`. */
export function addScaled(target: Float64Array, source: Float64Array, factor: number): void {
  for (let k = 0; k < target.length; k++) target[k] += factor * source[k];
}
