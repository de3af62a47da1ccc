// Writes that leave a file whole if the process is killed or the power fails.
import {
  closeSync,
  existsSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { fileFailure } from '../internal.js';
import type { EditableFile } from './editable-file.js';

export const OWNER_ONLY = 0o600;

/** Runs `write`, and turns an error of the file system into an issue about `file`. */
export function writing(file: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (syscall === undefined) throw error;
    fileFailure(file)('file-unreadable', `cannot be written (${code})`);
  }
}

function writeAndFlush(path: string, flags: string, mode: number, write: (descriptor: number) => void): void {
  const descriptor = openSync(path, flags, mode);
  try {
    write(descriptor);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Adds lines in the file's own encoding, with one write. Nothing that the file has is rewritten, so nothing is lost. */
export function appendLines(file: EditableFile, lines: string, modeIfNew = 0o666): void {
  const added = file.with([file.appending(lines)]).bytes!.subarray(file.bytes?.length);
  writing(file.path, () => writeAndFlush(file.path, 'a', modeIfNew, (descriptor) => writeFileSync(descriptor, added)));
}

function isUnchanged({ path, bytes }: EditableFile): boolean {
  return existsSync(path) ? bytes?.equals(readFileSync(path)) === true : bytes === undefined;
}

/** Renames a finished copy over the file. A link to the file, its mode and its owner stay. A new file is private. */
export function replaceFile(file: EditableFile, edited: EditableFile): void {
  writing(file.path, () => {
    const path = file.bytes ? realpathSync(file.path) : file.path;
    const stats = file.bytes && statSync(path);
    const copy = `${path}.${process.pid}.tmp`;
    mkdirSync(dirname(path), { recursive: true });
    // A killed run with the same process id, as in a container, may have left one.
    rmSync(copy, { force: true });
    try {
      writeAndFlush(copy, 'wx', OWNER_ONLY, (descriptor) => {
        writeFileSync(descriptor, edited.bytes!);
        if (stats && process.getuid?.() === 0) fchownSync(descriptor, stats.uid, stats.gid);
        if (stats) fchmodSync(descriptor, stats.mode);
      });
      if (!isUnchanged(file)) {
        fileFailure(file.path)('file-unreadable', 'was changed by another program meanwhile. Run the command again');
      }
      renameSync(copy, path);
    } finally {
      rmSync(copy, { force: true });
    }
  });
}
