import { execFileSync } from 'node:child_process';
import { constants, mkdtempSync, openSync, rmSync } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';

export interface Pipe {
  readonly reader: Socket;
  /** The descriptor of the end that the child gets. */
  readonly writer: number;
}

/**
 * What Node gives a child as a pipe is a socket, and on Linux `echo > /dev/stderr` fails on one. So this makes two
 * named pipes, and removes the names at once. It gives none where it cannot, as in an image without mkfifo.
 */
export function openRealPipes(): Pipe[] {
  if (process.platform !== 'linux') return [];
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(process.getBuiltinModule('node:os').tmpdir(), 'envish-'));
    const paths = [join(folder, 'out'), join(folder, 'err')];
    execFileSync('mkfifo', paths, { stdio: 'ignore' });
    return paths.map((path) => ({
      reader: new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writable: false }),
      writer: openSync(path, constants.O_WRONLY),
    }));
  } catch {
    return [];
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}
