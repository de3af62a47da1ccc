import { fileFailure, MAX_FILE_BYTES, needNode } from '../../internal.js';
import type { Budget } from '../budget.js';
import { Notes, warning } from '../notes.js';
import type { Layer } from '../target.js';
import type { Lookup } from '../values.js';
import { failAt } from '../yaml/nodes.js';
import { parseCompose } from './compose.js';
import { parseDocker } from './docker.js';
import { Evaluation } from './evaluation.js';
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
  latest?: Evaluation;
}

const PARSERS: Record<Dialect, Parser> = { docker: parseDocker, compose: parseCompose, systemd: parseSystemd };

function isLegacy({ place, text = '' }: Statement, firstLegacyLine: number): boolean {
  const lastLine = (place.line ?? 0) + text.split('\n').length - 1;
  return lastLine >= firstLegacyLine && /[^\0-\x7f]/.test(text);
}

/** Less forgiving than our own reading of a file, since the tool is. */
function parse({ file, dialect }: EnvFile): Parsed {
  const host = needNode('Reading a file');
  const bytes = host.readBytes(file, MAX_FILE_BYTES, fileFailure(file));
  const { text, legacyLine: line } = host.decode(bytes, fileFailure(file));
  if (bytes.includes(0)) failAt({ file }, `is UTF-16, which ${dialect} cannot read; save it as UTF-8`);
  const notes = new Notes();
  // systemd skips no byte-order mark, and the others only one.
  const marks = dialect === 'systemd' ? '\ufeff' : '\ufeff\ufeff';
  const keepsMark = Buffer.from(bytes.subarray(0, 3 * marks.length)).toString() === marks;
  const statements = PARSERS[dialect](keepsMark ? `\ufeff${text}` : text, file, (note) => notes.add(note));
  if (dialect !== 'systemd' && !text.includes('\n') && /\r./.test(text)) {
    notes.add(
      warning(
        { file, line: 1 },
        `is the whole file for ${dialect}, since its lines end in CR alone`,
        'Save it with LF',
      ),
    );
  }
  if (line !== undefined) {
    // systemd does not look inside a comment, and Compose looks only at names.
    const isLegacyName = ({ name, place }: Statement): boolean => place.line === line && /[^\0-\x7f]/.test(name);
    const isRefused = dialect === 'systemd' ? (each: Statement) => isLegacy(each, line) : isLegacyName;
    const refused = dialect === 'docker' ? { file, line } : statements.find(isRefused)?.place;
    if (refused) failAt(refused, `is not UTF-8, which ${dialect} refuses; save it as UTF-8`);
    notes.add(warning({ file, line }, `is not UTF-8, which ${dialect} expects`, 'Save the file as UTF-8'));
  }
  return { statements, notes };
}

/** Reads each file once, however many services name it. */
export class EnvFiles {
  readonly #parsed = new Map<string, Parsed>();

  constructor(readonly budget: Budget) {}

  /** A layer for each file. `notes` gets what holds whichever value wins. */
  layersOf(files: readonly EnvFile[], project: Lookup, notes: Notes, own: Layer = new Map()): Layer[] {
    const earlier: Layer[] = [];
    const surroundings = { project, own, earlier };
    for (const envFile of files) {
      const key = `${envFile.dialect} ${envFile.file}`;
      const parsed = this.#parsed.get(key) ?? parse(envFile);
      this.#parsed.set(key, parsed);
      this.budget.spend(earlier.length, envFile);
      if (!parsed.latest?.holdsIn(surroundings))
        parsed.latest = new Evaluation(parsed.statements, surroundings, this.budget);
      earlier.push(parsed.latest.values);
      for (const note of [...parsed.latest.refusals.toArray(), ...parsed.notes.toArray()]) notes.add(note);
    }
    return earlier;
  }
}
