import { needNode } from '../../../errors/need-node.js';
import { failureIn } from '../../../sources/text-file.js';
import { MAX_FILE_BYTES } from '../../../support/limits.js';
import { interpolate } from '../interpolate.js';
import { Notes, warning } from '../notes.js';
import { type Layer, lookUpIn } from '../target.js';
import type { Lookup, Value } from '../values.js';
import { failAt } from '../yaml/nodes.js';
import { parseCompose } from './compose.js';
import { parseDocker } from './docker.js';
import type { Parser, Statement } from './statement.js';
import { parseSystemd } from './systemd.js';

export type Dialect = 'docker' | 'compose' | 'systemd';

export interface EnvFile {
  readonly file: string;
  readonly dialect: Dialect;
}

interface Parsed {
  readonly statements: readonly Statement[];
  readonly notes: Notes;
  /** The file's variables, if it refers to no others. */
  fixed?: Layer;
}

const PARSERS: Record<Dialect, Parser> = { docker: parseDocker, compose: parseCompose, systemd: parseSystemd };

/** Less forgiving than our own reading of a file, since the tool is. */
function parse({ file, dialect }: EnvFile): Parsed {
  const host = needNode('Reading a file');
  const bytes = host.readBytes(file, MAX_FILE_BYTES, failureIn(file));
  const { text, legacyLine: line } = host.decode(bytes, failureIn(file));
  if (bytes.includes(0)) failAt({ file }, `is UTF-16, which ${dialect} cannot read; save it as UTF-8`);
  const notes = new Notes();
  if (line !== undefined) {
    if (dialect === 'docker') failAt({ file, line }, 'is not UTF-8, which docker refuses; save it as UTF-8');
    notes.add(warning({ file, line }, `is not UTF-8, which ${dialect} expects`, 'Save the file as UTF-8'));
  }
  const keepsMark = dialect === 'systemd' && Buffer.from(bytes.subarray(0, 3)).toString() === '\ufeff';
  const statements = PARSERS[dialect](keepsMark ? `\ufeff${text}` : text, file, (note) => notes.add(note));
  return { statements, notes };
}

/** A reference asks `outer`, then the earlier lines, then the earlier files. A bare name asks `outer` alone. */
function evaluate(parsed: Parsed, outer: Lookup, earlier: readonly Layer[], notes: Notes): Layer {
  const values = new Map<string, Value>();
  let fixed = true;
  const inherit: Lookup = (name) => {
    fixed = false;
    return outer(name);
  };
  const lookUp: Lookup = (name) => inherit(name) ?? values.get(name) ?? lookUpIn(earlier, name);
  for (const { name, template, ...written } of parsed.statements) {
    const literal = (): Value | undefined => (written.text === undefined ? inherit(name) : written);
    const value = template === undefined ? literal() : interpolate(template, lookUp, written.place);
    if (value) values.set(name, value.place ? value : { ...value, place: written.place });
    (fixed ? parsed.notes : notes).addRefusals(value?.notes);
  }
  if (fixed) parsed.fixed = values;
  return values;
}

/** Reads each file once, however many services name it. */
export class EnvFiles {
  readonly #parsed = new Map<string, Parsed>();

  /** A layer for each file. `notes` gets what holds whichever value wins. */
  layersOf(files: readonly EnvFile[], outer: Lookup, notes: Notes): Layer[] {
    const layers: Layer[] = [];
    for (const envFile of files) {
      const key = `${envFile.dialect} ${envFile.file}`;
      const parsed = this.#parsed.get(key) ?? parse(envFile);
      this.#parsed.set(key, parsed);
      layers.push(parsed.fixed ?? evaluate(parsed, outer, layers, notes));
      parsed.notes.toArray().forEach((note) => notes.add(note));
    }
    return layers;
  }
}
