// Edits a .env file so that every other byte stays: its comments, quotes, line ends and encoding.
import { existsSync, statSync } from 'node:fs';
import { type Issue, type Schema, SourceError } from '../index.js';
import {
  type Assignment,
  createIssue,
  decodeText,
  describeLimit,
  fileFailure,
  findAssignments,
  type IssueFacts,
  MAX_FILE_BYTES,
  needNode,
  type OnWarning,
  parseEnvText,
  type Source,
} from '../internal.js';

export interface EditOptions {
  readonly file: string;
  readonly schema: Schema | undefined;
  /** Where private keys are looked for, besides .env.keys. */
  readonly environment: Source;
  readonly onWarning: OnWarning;
}

/** Replaces the text between two offsets. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const LINE_END = /\r\n?|\n/;

export function refuse(facts: IssueFacts): never {
  throw new SourceError([createIssue(facts)]);
}

/** A file's bytes as a string of code units, which can be cut and joined without decoding them. */
interface Units {
  readonly units: string;
  readonly markLength: number;
  fromText(text: string): string;
  toBytes(units: string): Buffer;
}

function unitsOf(bytes: Buffer): Units {
  const isBigEndian = bytes[0] === 0xfe ? bytes[1] === 0xff : bytes[0] === 0;
  if (isBigEndian || (bytes[0] === 0xff ? bytes[1] === 0xfe : bytes[1] === 0)) {
    const inOrder = (each: Buffer): Buffer => (isBigEndian ? Buffer.from(each).swap16() : each);
    const units = inOrder(bytes).toString('utf16le');
    const markLength = /^\ufeff*/.exec(units)![0].length;
    return { units, markLength, fromText: (text) => text, toBytes: (each) => inOrder(Buffer.from(each, 'utf16le')) };
  }
  const units = bytes.toString('latin1');
  return {
    units,
    markLength: /^(?:\xef\xbb\xbf)*/.exec(units)![0].length,
    fromText: (text) => Buffer.from(text).toString('latin1'),
    toBytes: (each) => Buffer.from(each, 'latin1'),
  };
}

export class EditableFile {
  /** Decoded, with Unix line ends. The offsets of assignments and edits are in this text. */
  readonly text: string;
  readonly entries: ReturnType<typeof parseEnvText>;
  readonly assignments: ReadonlyMap<string, Assignment>;
  readonly warnings: Issue[] = [];

  /** `bytes` is `undefined` for a file that does not exist yet. */
  constructor(
    readonly path: string,
    readonly bytes: Buffer | undefined,
  ) {
    const onWarning = (issue: Issue): void => void this.warnings.push(issue);
    this.text = decodeText(bytes ?? Buffer.alloc(0), path, onWarning);
    this.entries = parseEnvText(this.text, path, onWarning);
    this.assignments = findAssignments(this.text, path, () => undefined);
  }

  static read(path: string, { optional = false } = {}): EditableFile {
    if (optional && !existsSync(path)) return new EditableFile(path, undefined);
    const fail = fileFailure(path);
    if (existsSync(path) && !statSync(path).isFile()) fail('file-unreadable', 'is not a regular file');
    return new EditableFile(path, Buffer.from(needNode('envish').readBytes(path, MAX_FILE_BYTES, fail)));
  }

  values(): Map<string, string> {
    return new Map(this.entries.map(({ variable, text }) => [variable, text]));
  }

  /** The edit that adds lines at the end of the file. */
  appending(lines: string): Edit {
    const end = this.text.length;
    return { start: end, end, text: `${end === 0 || this.text.endsWith('\n') ? '' : '\n'}${lines}\n` };
  }

  /** The file as it would be after `edits`, which must not overlap. Nothing is written. */
  with(edits: readonly Edit[]): EditableFile {
    const encoding = unitsOf(this.bytes ?? Buffer.alloc(0));
    const { units } = encoding;
    const lineEnd = LINE_END.exec(units)?.[0] ?? '\n';
    const offsetOf = this.#unitOffsets(encoding);
    let [result, copied] = ['', 0];
    for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
      result += units.slice(copied, offsetOf(start)) + encoding.fromText(text.replaceAll('\n', lineEnd));
      copied = offsetOf(end);
    }
    const bytes = encoding.toBytes(result + units.slice(copied));
    if (bytes.length > MAX_FILE_BYTES) {
      fileFailure(this.path)('file-too-large', `would grow past ${describeLimit(MAX_FILE_BYTES)}`);
    }
    return new EditableFile(this.path, bytes);
  }

  /** Whether the file has exactly these values. An unclosed quote on one line can change how another is read. */
  holds(values: ReadonlyMap<string, string>): boolean {
    return (
      this.entries.length === values.size && this.entries.every(({ variable, text }) => values.get(variable) === text)
    );
  }

  /** Gives a function from rising offsets in the text to those in the code units. Both have the same lines. */
  #unitOffsets(encoding: Units): (offset: number) => number {
    const lines = this.text.split('\n');
    const unitLines = encoding.units.slice(encoding.markLength).split(/(?<=\n|\r(?!\n))/);
    let [index, lineStart, unitStart] = [0, 0, encoding.markLength];
    return (offset) => {
      for (; offset > lineStart + lines[index]!.length; index++) {
        lineStart += lines[index]!.length + 1;
        unitStart += unitLines[index]!.length;
      }
      const before = this.text.slice(lineStart, offset);
      const encoded = encoding.fromText(before);
      // A line in Windows-1252 does not start with the UTF-8 of its text, and has one byte for each character.
      return unitStart + (encoding.units.startsWith(encoded, unitStart) ? encoded : before).length;
    };
  }
}
