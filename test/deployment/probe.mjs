import { expect } from 'chai';
import { cliProject, configOf } from '../support/cli.mjs';

export const UNKNOWN = Symbol('unknown');
export const HIDDEN = Symbol('hidden');

// This spec refuses every text and puts it in the error, so a test can read from the report what a container gets.
const ECHO =
  '{ required: false, allowEmpty: true, validatedBy(text) { throw new Error(`<${encodeURIComponent(text)}>`); } }';

/** A project whose schema has these variables, and reports the text of each. */
export function probeProject(names, files, otherSpecs = {}) {
  const specs = `Object.fromEntries(${JSON.stringify(names)}.map((name) => [name, ${ECHO}]))`;
  return cliProject({ 'env.config.mjs': configOf(`{ ...${specs}, ...${JSON.stringify(otherSpecs)} }`), ...files });
}

const isEcho = ({ hint }) => hint?.includes('validatedBy') || hint?.includes('enableServiceLinks');

function textOf({ hint, received }) {
  const [, encoded] = /<(.*)>/.exec(hint) ?? [];
  if (received === '[redacted]') return HIDDEN;
  return encoded === undefined ? JSON.parse(received) : decodeURIComponent(encoded);
}

/** What a probe project's report says that a target gets, and the messages that are about something else. */
export function observed({ issues, warnings, unknown = [] }) {
  const known = issues.filter(isEcho).map((issue) => [issue.variable, textOf(issue)]);
  return {
    values: Object.fromEntries([...known, ...unknown.map((name) => [name, UNKNOWN])]),
    messages: [...issues.filter((issue) => !isEcho(issue)), ...warnings].map(({ message }) => message),
  };
}

/** Expects a target to get these variables, and one message for each pattern. */
export function expectObserved(target, expected, patterns = []) {
  const { values, messages } = observed(target);
  expect(values).to.deep.equal(expected);
  expect(messages, messages.join('\n')).to.have.lengthOf(patterns.length);
  patterns.forEach((pattern, at) => expect(messages[at]).to.match(pattern));
}

/** The targets of a `--json` run, by the last part of their names. */
export function targetsOf({ stdout }) {
  return Object.fromEntries(JSON.parse(stdout).targets.map((target) => [target.name.split('/').at(-1), target]));
}
