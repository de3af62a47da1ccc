import { describeLimit, fileFailure, type FilePlace, MAX_VALUE_BYTES } from '../internal.js';
import { type Finding, Findings, isWarning } from './findings.js';

/** What the files say of one variable. With neither `text` nor `unknown`, they leave it unset. */
export interface EnvValue {
  readonly text?: string;
  /** Why the text cannot be seen. */
  readonly unknown?: string;
  readonly place?: FilePlace;
  readonly secret?: boolean;
  /** The variables that went into the text. */
  readonly builtFrom?: readonly (readonly [name: string, value: EnvValue | undefined])[];
  readonly findings?: readonly Finding[];
  /** Replaces the hint in the schema's issue about this variable. */
  readonly hint?: string;
  /** The platform refuses the value, and a finding says so. */
  readonly isRefused?: boolean;
  /** Kubernetes sets the variable for a Service. */
  readonly isServiceLink?: boolean;
  /** It comes from `--assume`, so it has no line. */
  readonly isAssumed?: boolean;
  /** Its name may be a piece of a secret that was wrapped over several lines. */
  readonly nameMayBeSecret?: boolean;
}

/** The variables from one source, such as an env file or a ConfigMap. */
export type Layer = ReadonlyMap<string, EnvValue>;

export type Lookup = (name: string) => EnvValue | undefined;

/** A refused value counts as unknown, so that the schema does not report the variable a second time. */
export const REFUSED: EnvValue = { unknown: 'the platform refuses it', isRefused: true };

/** The variables of a Windows process, where `Path` and `PATH` are one variable. */
export class CaseInsensitiveLayer extends Map<string, EnvValue> {
  override set(name: string, value: EnvValue): this {
    return super.set(name.toUpperCase(), value);
  }

  override get(name: string): EnvValue | undefined {
    return super.get(name.toUpperCase());
  }

  override has(name: string): boolean {
    return super.has(name.toUpperCase());
  }
}

export function layerOf(variables: Readonly<Record<string, string | undefined>>): Layer {
  return new Map(Object.entries(variables).map(([name, text]) => [name, { text }]));
}

/** The value in the strongest layer that has the name. */
export function lookUpIn(layers: readonly Layer[], name: string): EnvValue | undefined {
  return layers.findLast((layer) => layer.has(name))?.get(name);
}

/** The names of all the variables that went into a value, and whether any of their values is marked secret. */
export function originsOf(value: EnvValue | undefined): { names: string[]; secret: boolean } {
  const names = new Set<string>();
  const reached = new Set([value]);
  let secret = false;
  for (const each of reached) {
    secret ||= each?.secret === true;
    for (const [name, part] of each?.builtFrom ?? []) {
      names.add(name);
      reached.add(part);
    }
  }
  return { names: [...names], secret };
}

/** Joins literal text and other variables. The result is unknown if any part is, and has each part's findings. */
export class EnvValueBuilder {
  #text = '';
  #unknown: EnvValue | undefined;
  readonly #builtFrom: [string, EnvValue | undefined][] = [];
  readonly #findings = new Findings();

  constructor(readonly place: FilePlace) {}

  addText(text: string): void {
    this.#text += text;
    if (this.#text.length <= MAX_VALUE_BYTES) return;
    const cause = `has a value that grows past ${describeLimit(MAX_VALUE_BYTES)}`;
    fileFailure(this.place.file)('file-too-large', cause, this.place.line);
  }

  addVariable(name: string, value: EnvValue | undefined): void {
    this.#builtFrom.push([name, value]);
    if (value?.unknown !== undefined) this.#unknown ??= { unknown: `it is built from ${name}` };
    value?.findings?.forEach((finding) => this.addFinding(finding));
    this.addText(value?.text ?? '');
  }

  addFinding(finding: Finding): void {
    if (!isWarning(finding)) this.#unknown = REFUSED;
    this.#findings.add(finding);
  }

  build(): EnvValue {
    const value = this.#unknown ?? { text: this.#text };
    return { ...value, place: this.place, builtFrom: this.#builtFrom, findings: this.#findings.toArray() };
  }
}

const MAX_VALUES = 5_000_000;
const CHARACTERS_PER_VALUE = 64;

/** Counts the values that merging and references make, which can far outnumber those that the files hold. */
export class ExpansionBudget {
  #spent = 0;

  spend(values: number, { file, line }: FilePlace): void {
    this.#spent += values;
    if (this.#spent <= MAX_VALUES) return;
    fileFailure(file)('file-too-large', 'expands to more than five million values through its references', line);
  }

  /** A long text counts as many values. */
  spendOn(value: EnvValue | undefined, place: FilePlace): void {
    this.spend(1 + (value?.builtFrom?.length ?? 0) + (value?.text?.length ?? 0) / CHARACTERS_PER_VALUE, place);
  }
}
