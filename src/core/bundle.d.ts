/** An entry point, bundled for a browser by scripts/build.mjs. */
declare module '*?bundle' {
  const script: string;
  export default script;
}
