import { createReadStream } from 'node:fs';
import { pipeline, type Readable } from 'node:stream';
import { createBrotliDecompress, createGunzip } from 'node:zlib';
import { type Candidate, Matcher } from '../internal.js';

// One character a byte, so that a file of any kind can be searched.
const BYTES = 'latin1';
const CHUNK_BYTES = 256 * 1024;

/** Files whose content is packed in a way that the search does not undo. */
export const ARCHIVE = /\.(?:zip|jar|war|apk|aab|ipa|xpi|crx|vsix|7z|rar|xz|bz2|zst)$/i;

/** The characters that some bytes always give in base64, at each of the three places where they may start. */
function inBase64(bytes: Buffer): string[] {
  return [0, 1, 2].map((shift) =>
    Buffer.concat([Buffer.alloc(shift), bytes])
      .toString('base64')
      .slice(Math.ceil((shift * 4) / 3), Math.floor(((shift + bytes.length) * 4) / 3)),
  );
}

/** Finds secrets as UTF-8, as UTF-16, and inside base64, which is how an inline source map holds them. */
export function fileMatcher(variables: readonly Candidate[]): Matcher {
  return new Matcher(variables, (form) => {
    const bytes = Buffer.from(form);
    const wide = Buffer.from(form, 'utf16le');
    return [bytes.toString(BYTES), wide.toString(BYTES), wide.swap16().toString(BYTES), ...inBase64(bytes)];
  });
}

/** A path as it may be printed: a build may have named a file after a secret. */
export function maskPath(path: string, matcher: Matcher): string {
  return Buffer.from(matcher.mask(Buffer.from(path).toString(BYTES)), BYTES).toString();
}

function open(path: string): Readable {
  const file = createReadStream(path, { highWaterMark: CHUNK_BYTES });
  const unpack = /\.(?:t?gz|svgz)$/i.test(path) ? createGunzip : /\.br$/i.test(path) && createBrotliDecompress;
  // An error reaches whoever reads the last stream.
  return unpack ? pipeline(file, unpack(), () => {}) : file;
}

/** Counts the line ends before each of a rising series of offsets, reading the text once. */
function lineEndCounter(text: string): (offset: number) => number {
  let [count, next] = [0, text.indexOf('\n')];
  return (offset) => {
    for (; next >= 0 && next < offset; next = text.indexOf('\n', next + 1)) count++;
    return count;
  };
}

/** Gives each line of a file on which a variable's secret starts. It holds one chunk at a time. */
export async function* searchFile(path: string, matcher: Matcher): AsyncGenerator<{ line: number; name: string }> {
  const cursor = { offset: 0, node: 0 };
  const lastLines = new Map<string, number>();
  let firstLine = 1;
  for await (const bytes of open(path)) {
    const chunk = (bytes as Buffer).toString(BYTES);
    const { offset } = cursor;
    const endsBefore = lineEndCounter(chunk);
    for (const hit of matcher.search(chunk, cursor)) {
      const line = firstLine + endsBefore(hit.end - offset) - lineEndCounter(hit.pattern)(Infinity);
      for (const name of matcher.namesOf(hit)) {
        if (line <= (lastLines.get(name) ?? 0)) continue;
        lastLines.set(name, line);
        yield { line, name };
      }
    }
    firstLine += endsBefore(Infinity);
  }
}
