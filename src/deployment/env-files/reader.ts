import { fileFailure, MAX_FILE_BYTES, needNode } from '../../internal.js';
import { type EnvValue, type ExpansionBudget, type Layer, type Lookup, lookUpIn } from '../env-value.js';
import { failAt, Findings, warning } from '../findings.js';
import { parseCompose } from './compose.js';
import { parseDocker } from './docker.js';
import { interpolate } from './interpolate.js';
import { type Assignment, mayBeSecretFragment, type Parser } from './syntax.js';
import { parseSystemd } from './systemd.js';

export type Dialect = 'docker' | 'compose' | 'systemd';

export interface EnvFile {
  readonly file: string;
  readonly dialect: Dialect;
}

interface ParsedFile {
  readonly assignments: readonly Assignment[];
  readonly findings: Findings;
  latest?: ExpandedFile;
}

const PARSERS: Record<Dialect, Parser> = { docker: parseDocker, compose: parseCompose, systemd: parseSystemd };

export function readBytes(file: string): Uint8Array {
  return needNode('Reading a file').readBytes(file, MAX_FILE_BYTES, fileFailure(file));
}

function hasNonUtf8Value({ place, text = '' }: Assignment, firstLegacyLine: number): boolean {
  const lastLine = (place.line ?? 0) + text.split('\n').length - 1;
  return lastLine >= firstLegacyLine && /[^\0-\x7f]/.test(text);
}

/** Refuses the encodings that the tool refuses, even those that envish itself can read. */
function parse({ file, dialect }: EnvFile): ParsedFile {
  const bytes = readBytes(file);
  const { text, legacyLine: line } = needNode('Reading a file').decode(bytes, fileFailure(file));
  if (bytes.includes(0)) failAt({ file }, `is UTF-16, which ${dialect} cannot read; save it as UTF-8`);
  const findings = new Findings();
  // systemd skips no byte-order mark, and the others only one.
  const marks = dialect === 'systemd' ? '\ufeff' : '\ufeff\ufeff';
  const keepsMark = Buffer.from(bytes.subarray(0, 3 * marks.length)).toString() === marks;
  const assignments = PARSERS[dialect](keepsMark ? `\ufeff${text}` : text, file, (finding) => findings.add(finding));
  if (dialect !== 'systemd' && !text.includes('\n') && /\r./.test(text)) {
    const problem = `is the whole file for ${dialect}, since its lines end in CR alone`;
    findings.add(warning({ file, line: 1 }, problem, 'Save it with LF'));
  }
  if (line !== undefined) {
    // systemd does not look inside a comment, and Compose looks only at names.
    const isLegacyName = ({ name, place }: Assignment): boolean => place.line === line && /[^\0-\x7f]/.test(name);
    const isRefused = dialect === 'systemd' ? (each: Assignment) => hasNonUtf8Value(each, line) : isLegacyName;
    const refused = dialect === 'docker' ? { file, line } : assignments.find(isRefused)?.place;
    if (refused) failAt(refused, `is not UTF-8, which ${dialect} refuses; save it as UTF-8`);
    findings.add(warning({ file, line }, `is not UTF-8, which ${dialect} expects`, 'Save the file as UTF-8'));
  }
  return { assignments, findings };
}

/** Reads each file once, however many services name it. */
export class EnvFileReader {
  readonly #parsed = new Map<string, ParsedFile>();

  constructor(readonly budget: ExpansionBudget) {}

  /** A layer for each file. `findings` collects those that hold whichever value wins. */
  layersOf(files: readonly EnvFile[], project: Lookup, findings: Findings, own: Layer = new Map()): Layer[] {
    const earlier: Layer[] = [];
    const outer = { project, own, earlier };
    for (const envFile of files) {
      const key = `${envFile.dialect} ${envFile.file}`;
      const parsed = this.#parsed.get(key) ?? parse(envFile);
      this.#parsed.set(key, parsed);
      this.budget.spend(earlier.length, envFile);
      if (!parsed.latest?.isSameUnder(outer)) parsed.latest = new ExpandedFile(parsed.assignments, outer, this.budget);
      earlier.push(parsed.latest.values);
      findings.addAll([...parsed.latest.refusals.toArray(), ...parsed.findings.toArray()]);
    }
    return earlier;
  }
}

/** The variables that an env file can refer to, besides its own. */
interface OuterVariables {
  readonly project: Lookup;
  /** The service's `environment`. */
  readonly own: Layer;
  /** The files before this one. */
  readonly earlier: readonly Layer[];
}

/** An env file's variables, with its references filled in from some outer variables. */
class ExpandedFile {
  readonly values = new Map<string, EnvValue>();
  readonly refusals = new Findings();
  readonly #project: Lookup;
  /** The names that the file refers to and the project lacks. */
  readonly #wantedNames = new Set<string>();
  readonly #hasWantedName = new WeakMap<Layer, boolean>();
  readonly #usedLayers: readonly Layer[];

  /** A reference asks the project, `environment`, earlier lines, then earlier files. A bare name asks the first two. */
  constructor(assignments: readonly Assignment[], outer: OuterVariables, budget: ExpansionBudget) {
    const { project, own, earlier } = outer;
    const inherit: Lookup = (name) => {
      const value = project(name);
      if (!value) this.#wantedNames.add(name);
      return value ?? (own.get(name)?.text === undefined ? undefined : own.get(name));
    };
    const lookUp: Lookup = (name) => inherit(name) ?? this.values.get(name) ?? lookUpIn(earlier, name);
    for (const assignment of assignments) {
      const { name, template, text, place, findings = [] } = assignment;
      const literal = (): EnvValue | undefined => (text === undefined ? inherit(name) : { text });
      const value = template === undefined ? literal() : interpolate(template, lookUp, place);
      const nameMayBeSecret = mayBeSecretFragment(assignment);
      if (value)
        this.values.set(name, { place, ...value, nameMayBeSecret, findings: [...findings, ...(value.findings ?? [])] });
      this.refusals.addRefusals(value?.findings);
      budget.spendOn(value, place);
    }
    this.#project = project;
    this.#usedLayers = this.#layersUsedIn(outer);
  }

  /** Whether other outer variables would give the same result, so that services which share a file can share it too. */
  isSameUnder(outer: OuterVariables): boolean {
    const used = this.#layersUsedIn(outer);
    const isSame = (layer: Layer, index: number): boolean => layer === this.#usedLayers[index];
    return outer.project === this.#project && used.length === this.#usedLayers.length && used.every(isSame);
  }

  #layersUsedIn({ own, earlier }: OuterVariables): Layer[] {
    return [own, ...earlier].filter((layer) => {
      const [few, many] = layer.size < this.#wantedNames.size ? [layer, this.#wantedNames] : [this.#wantedNames, layer];
      const isUsed = this.#hasWantedName.get(layer) ?? [...few.keys()].some((name) => many.has(name));
      this.#hasWantedName.set(layer, isUsed);
      return isUsed;
    });
  }
}
