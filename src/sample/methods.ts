/** The names of the samplers. The first is the default. */
export const SAMPLE_METHODS = [
  'ppo',
  'mps',
  'pds',
  'fpo',
  'fps',
  'cvt',
  'capcvt',
  'white',
  'jitter',
  'bnot',
  'grid',
] as const;

/** The name of a sampler. */
export type SampleMethod = (typeof SAMPLE_METHODS)[number];
