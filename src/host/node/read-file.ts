import type { FileCode, FileFailure } from '../host.js';

const { closeSync, constants, fstatSync, openSync, readSync } = process.getBuiltinModule('node:fs');

const CHUNK_BYTES = 64 * 1024;
const PIPE_TIMEOUT_MS = 3000;
const POLL_MS = 5;

const CAUSES: Record<string, [FileCode, string]> = {
  ENOENT: ['file-missing', 'does not exist'],
  ENOTDIR: ['file-missing', 'does not exist'],
  EACCES: ['file-unreadable', 'cannot be read by this user'],
  EISDIR: ['file-unreadable', 'is a directory'],
  ELOOP: ['file-unreadable', 'is a loop of symbolic links'],
};

class ReadError extends Error {
  constructor(
    readonly issueCode: FileCode,
    cause: string,
  ) {
    super(cause);
  }
}

/** Bytes read, or `undefined` when a pipe has none yet. */
function readChunk(descriptor: number, chunk: Buffer): number | undefined {
  try {
    return readSync(descriptor, chunk);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return undefined;
    throw error;
  }
}

function readToEnd(descriptor: number, limit: number): Buffer {
  const tooLarge = (): ReadError =>
    new ReadError('file-too-large', `is larger than the limit of ${limit / 2 ** 20} MiB`);
  const stats = fstatSync(descriptor);
  if (stats.isFile() && stats.size > limit) throw tooLarge();

  const chunks: Buffer[] = [];
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let size = 0, waited = 0; ;) {
    const length = readChunk(descriptor, chunk);
    // A named pipe also reads as ended before its writer has opened it.
    if (length === undefined || (length === 0 && size === 0 && stats.isFIFO())) {
      if (waited >= PIPE_TIMEOUT_MS)
        throw new ReadError('file-unreadable', `did not end within ${PIPE_TIMEOUT_MS / 1000} s`);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MS);
      waited += POLL_MS;
      continue;
    }
    if (length === 0) return Buffer.concat(chunks);
    size += length;
    if (size > limit) throw tooLarge();
    chunks.push(Buffer.from(chunk.subarray(0, length)));
  }
}

export function readBytes(path: string, limit: number, failFile: FileFailure): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    return readToEnd(descriptor, limit);
  } catch (error) {
    if (error instanceof ReadError) return failFile(error.issueCode, error.message);
    const code = (error as NodeJS.ErrnoException).code ?? 'unknown cause';
    return failFile(...(CAUSES[code] ?? ['file-unreadable', `cannot be read (${code})`]));
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
