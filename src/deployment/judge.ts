import type { Issue } from '../index.js';
import { createIssue, envFromSource, type FilePlace, type Groups, type InspectedVariable } from '../internal.js';
import { inspectSchema, loadOptionsOf } from '../project/index.js';
import type { Config } from './config.js';
import { findingsOf } from './findings.js';
import { Names } from './names.js';
import { isWarning, type Note, warning, withRemark } from './notes.js';
import { secretsFolderOf, withSecretFiles } from './secrets-dir.js';
import { sourceOf } from './source.js';
import { type Container, valueIn } from './target.js';
import { REFUSED } from './values.js';

export interface Judgement {
  readonly issues: readonly Issue[];
  readonly warnings: readonly Issue[];
  /** The variables that could not be checked, each with the reason. */
  readonly unknown: ReadonlyMap<string, string>;
  readonly checked: number;
}

/** A field asks whether a name is unknown before it reads it. The config's own code does not, and finds it unset. */
function blindReads(container: Container, read: readonly string[]): Note[] {
  return [...new Set(read)].flatMap((variable) => {
    const { unknown, place } = valueIn(container, variable) ?? {};
    if (!unknown || !place || unknown === REFUSED.unknown || variable.endsWith('_FILE')) return [];
    return {
      ...warning(place, 'is unknown, so what the schema decides by it was decided as if it were unset'),
      variable,
    };
  });
}

/** Holds containers against one schema. */
export class Judge {
  readonly #names: Names;

  constructor(readonly config: Config) {
    this.#names = new Names(config.schema);
  }

  /** `shared` are the notes on a whole deployment. `home` is where a variable that nothing sets should be added. */
  judge(given: Container, groups: Groups | undefined, shared: readonly Note[] = [], home?: FilePlace): Judgement {
    const { schema } = this.config;
    const folder = given.mounts && secretsFolderOf(schema);
    const container = folder ? withSecretFiles(given, folder, this.#names) : given;
    const read = this.config.enter(container);
    const warnings: Issue[] = [];
    const from = envFromSource(sourceOf(container, this.#names, read));
    // Where the mounts tell what the folder holds, the schema must not guess.
    const defaults = folder ? { ...loadOptionsOf(schema), secretsDir: undefined } : undefined;
    const survey = inspectSchema(
      schema,
      { from, remote: true, groups, onWarning: (each) => warnings.push(each) },
      defaults,
    );
    const notes = [...shared, ...blindReads(container, ['ENVISH_GROUPS', ...this.config.readAtLoad, ...read])];
    const findings = findingsOf({ container, names: this.#names, survey, warnings, shared: notes });
    const unknown = survey.variables.filter(({ state }) => state === 'unknown');
    const reasons = unknown.map((variable) => [variable.name, this.#whyUnknown(container, variable)] as const);
    return {
      issues: [
        ...findings.filter((issue) => !isWarning(issue)),
        ...survey.issues.map((issue) => this.#amend(container, issue, home)),
      ],
      warnings: findings.filter(isWarning),
      unknown: new Map(reasons.filter(([, reason]) => reason !== REFUSED.unknown)),
      checked: survey.variables.length - unknown.length,
    };
  }

  #whyUnknown(container: Container, { name }: InspectedVariable): string {
    const file = valueIn(container, `${name}_FILE`);
    if (file?.text) return `${name}_FILE names a file in the container`;
    return valueIn(container, name)?.unknown ?? file?.unknown ?? 'it depends on something that is not in the files';
  }

  /** Adds what only the files tell: why a variable is as it is, and where to mend it. */
  #amend(container: Container, issue: Issue, home: FilePlace | undefined): Issue {
    const { variable = '', hint } = issue;
    const value = valueIn(container, variable);
    if (value?.assumed) return withRemark(issue, 'It came from --assume');
    const misspelt = this.#names.misspellingOf(variable, container.layers);
    const place = issue.file === undefined && ((misspelt && valueIn(container, misspelt)?.place) || home);
    const ours = home && hint?.replace('Set it in the environment', 'Set it here. If the image sets it, pass --assume');
    return createIssue({ ...issue, ...place, hint: value?.hint ?? ours ?? hint });
  }
}
