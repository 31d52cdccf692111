/**
 * What is wrong with a release of Node, or null. The bundlers set these bounds, and npm silently leaves out their
 * binaries beyond them.
 */
export function faultOfNode(version) {
  const [major, minor] = version.split('.').map(Number);
  if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) return null;
  return `Kerf needs Node.js 20.19, or 22.12 or later, and this is ${version}. Get a newer one from https://nodejs.org.`;
}
