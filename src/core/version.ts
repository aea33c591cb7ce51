declare const BLUEMESH_VERSION: string | undefined;

/** The package's version, filled in by the build. */
export const VERSION: string = typeof BLUEMESH_VERSION === 'string' ? BLUEMESH_VERSION : 'unbuilt';
