import { createReadStream } from 'node:fs';
import { pipeline, type Readable } from 'node:stream';
import { createBrotliDecompress, createGunzip } from 'node:zlib';
import { Matcher } from '../internal.js';
import { isCommonWord, isStandIn, type SchemaSecret } from './secrets.js';

// One character a byte, so that a file of any kind can be searched.
const BYTES = 'latin1';
const CHUNK_BYTES = 256 * 1024;

/** A line on which a variable's secret starts. */
export interface Leak {
  readonly line: number;
  readonly name: string;
}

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

/** A text as UTF-8, as UTF-16, and inside base64, which is how an inline source map holds it. */
function encodingsOf(text: string): string[] {
  const [bytes, wide] = [Buffer.from(text), Buffer.from(text, 'utf16le')];
  return [bytes.toString(BYTES), wide.toString(BYTES), wide.swap16().toString(BYTES), ...inBase64(bytes)];
}

/** Finds secrets in a file's bytes. For an example file, it leaves out those that are only that file's stand-ins. */
export function fileMatcher(secrets: readonly SchemaSecret[], { forExampleFile = false } = {}): Matcher {
  if (!forExampleFile) return new Matcher(secrets, { encode: encodingsOf, skip: isCommonWord });
  const given = secrets.filter(({ isFromSpec }) => !isFromSpec);
  return new Matcher(given, { encode: encodingsOf, skip: isStandIn });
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

/** A function that takes a file's chunks in order, and gives the leaks that end in each. */
function chunkSearch(matcher: Matcher): (bytes: Buffer) => Leak[] {
  const cursor = { offset: 0, node: 0 };
  const lastLines = new Map<string, number>();
  let firstLine = 1;
  return (bytes) => {
    const chunk = bytes.toString(BYTES);
    const { offset } = cursor;
    const endsBefore = lineEndCounter(chunk);
    const leaks: Leak[] = [];
    for (const hit of matcher.search(chunk, cursor)) {
      const line = firstLine + endsBefore(hit.end - offset) - lineEndCounter(hit.pattern)(Infinity);
      for (const name of matcher.namesOf(hit)) {
        if (line <= (lastLines.get(name) ?? 0)) continue;
        lastLines.set(name, line);
        leaks.push({ line, name });
      }
    }
    firstLine += endsBefore(Infinity);
    return leaks;
  };
}

export function searchBytes(bytes: Buffer, matcher: Matcher): Leak[] {
  return chunkSearch(matcher)(bytes);
}

/** It holds one chunk of the file at a time, so the file may be of any size. */
export async function* searchFile(path: string, matcher: Matcher): AsyncGenerator<Leak> {
  const search = chunkSearch(matcher);
  for await (const bytes of open(path)) yield* search(bytes as Buffer);
}
