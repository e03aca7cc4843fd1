/** An AssemblyScript file, compiled by scripts/assemblyscript.js. */
declare module "*.as" {
  const program: import("./program.ts").Program;
  export default program;
}
