import { createRequire } from 'node:module';
import { isAbsolute, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Only the debugger lists the ES modules that Node has loaded. Bun and some builds of Node have none. */
function scriptsInDebugger(): string[] {
  const urls: string[] = [];
  try {
    const session = new (process.getBuiltinModule('node:inspector').Session)();
    session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => urls.push(params.url));
    session.post('Debugger.enable');
    session.disconnect();
  } catch {
    return [];
  }
  return urls.map((url) => (url.startsWith('file:') ? fileURLToPath(url) : url));
}

/** The app's own files that this process has imported. */
export function importedFiles(): string[] {
  const paths = [...Object.keys(createRequire(__filename).cache), ...scriptsInDebugger()];
  const isOwn = (path: string): boolean =>
    !path.includes(`${sep}node_modules${sep}`) && !path.startsWith(__dirname + sep);
  return paths.filter((path) => isAbsolute(path) && isOwn(path));
}
