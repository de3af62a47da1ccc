import { envOver } from '../../env/env.js';
import { createIssue, type Issue } from '../../errors/issues.js';
import type { Groups, Schema } from '../../schema/schema-types.js';
import type { SurveyedVariable } from '../../schema/survey.js';
import type { Place } from '../../sources/source.js';
import { defaultsOf, surveyOf } from '../survey.js';
import { enter } from './config.js';
import { findingsOf } from './findings.js';
import { Names } from './names.js';
import { isWarning, type Note } from './notes.js';
import { sourceOf, withSecretsDir } from './source.js';
import { type Container, valueIn } from './target.js';
import { REFUSED } from './values.js';

export interface Judgement {
  readonly issues: readonly Issue[];
  readonly warnings: readonly Issue[];
  /** The variables that could not be checked, each with the reason. */
  readonly unknown: ReadonlyMap<string, string>;
  readonly checked: number;
}

/** Holds containers against one schema. */
export class Judge {
  readonly #names: Names;

  constructor(readonly schema: Schema) {
    this.#names = new Names(schema);
  }

  /** `shared` are the notes on a whole deployment. `home` is where a variable that nothing sets should be added. */
  judge(given: Container, groups: Groups | undefined, shared: readonly Note[] = [], home?: Place): Judgement {
    const { secretsDir } = defaultsOf(this.schema);
    const folder = secretsDir instanceof URL ? secretsDir.pathname : secretsDir;
    const container = folder && given.mounts ? withSecretsDir(given, folder, this.#names) : given;
    enter(container);
    const warnings: Issue[] = [];
    const survey = surveyOf(this.schema, {
      from: envOver(sourceOf(container, this.#names)),
      remote: true,
      groups,
      secretsDir: given.mounts ? undefined : secretsDir,
      onWarning: (warning) => warnings.push(warning),
    });
    const findings = findingsOf({ container, names: this.#names, survey, warnings, shared });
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

  #whyUnknown(container: Container, { name }: SurveyedVariable): string {
    const file = valueIn(container, `${name}_FILE`);
    if (file?.text) return `${name}_FILE names a file in the container`;
    return valueIn(container, name)?.unknown ?? file?.unknown ?? 'it depends on something that is not in the files';
  }

  /** Adds what only the files tell: why a variable is as it is, and where to mend it. */
  #amend(container: Container, issue: Issue, home: Place | undefined): Issue {
    const { variable = '', hint } = issue;
    const value = valueIn(container, variable);
    const misspelt = this.#names.misspellingOf(variable, container.layers);
    const place = issue.file === undefined && ((misspelt && valueIn(container, misspelt)?.place) || home);
    const ours = home && hint?.replace('Set it in the environment', 'Set it here. If the image sets it, pass --assume');
    return createIssue({ ...issue, ...place, hint: value?.hint ?? ours ?? hint });
  }
}
