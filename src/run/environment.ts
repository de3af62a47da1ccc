import { existsSync } from 'node:fs';
import { type Issue, ValidationError } from '../index.js';
import {
  ciphertextHint,
  createIssue,
  type InspectedVariable,
  objectSource,
  openEnvFiles,
  type Source,
} from '../internal.js';
import { envFilesOf, type EnvironmentFlags, findConfig } from '../project/index.js';
import { checkWithSchema, type SchemaCheck, type Warn } from './schema-check.on-demand.js';

export interface ChildEnvironment {
  /** What the child gets. Each declared variable has, under its own name, the text that was checked. */
  readonly variables: Record<string, string>;
  /** The environment and the .env files. */
  readonly source: Source;
  readonly declared: readonly InspectedVariable[];
}

/** The child would take ciphertext for the value. Text that the schema has accepted is meant as it is. */
function ciphertextIssues({ source, checkedTexts }: SchemaCheck): Issue[] {
  const accepted = new Set(checkedTexts.values());
  return [...new Set([...(source.names?.() ?? Object.keys(source.toObject())), ...Object.keys(process.env)])].flatMap(
    (variable) => {
      const text = source.get(variable) ?? process.env[variable] ?? '';
      const hint = !checkedTexts.has(variable) && !accepted.has(text) && ciphertextHint(variable, text, source);
      return hint
        ? createIssue({ code: 'encrypted', variable, problem: 'is encrypted', hint, ...source.locate?.(variable) })
        : [];
    },
  );
}

function readWithoutSchema(flags: EnvironmentFlags, warn: Warn): SchemaCheck {
  const envFiles = envFilesOf(flags);
  const source = openEnvFiles({ envFiles, expand: flags.expand, onWarning: warn })(objectSource(process.env));
  return { source, issues: [], declared: [], checkedTexts: new Map(), mayNeedEnvFile: !envFiles };
}

export function usesSchema(flags: EnvironmentFlags): boolean {
  return (flags.config ?? flags.groups ?? findConfig()) !== undefined;
}

/** Throws a `ValidationError` when the schema's check fails, or when a variable is still encrypted. */
export async function childEnvironment(
  flags: EnvironmentFlags,
  hasSchema: boolean,
  warn: Warn,
): Promise<ChildEnvironment> {
  const check = hasSchema ? await checkWithSchema(flags, warn) : readWithoutSchema(flags, warn);
  const { source, declared, checkedTexts } = check;
  if (check.mayNeedEnvFile && existsSync('.env'))
    warn({ message: 'To read the .env file in this folder, pass -e .env' });
  const issues = check.issues.length > 0 ? check.issues : ciphertextIssues(check);
  if (issues.length > 0) throw new ValidationError(issues);
  const variables = {
    ...objectSource(process.env).toObject(),
    ...source.toObject(),
    ...Object.fromEntries(checkedTexts),
  };
  return { variables, source, declared };
}
