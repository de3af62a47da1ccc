import type { Issue } from '../index.js';
import { createIssue, type Inspection, quote } from '../internal.js';
import type { Names } from './names.js';
import { NEWLINE_PROBLEM, type Note, warning } from './notes.js';
import { type Container, lookUpIn, valueIn } from './target.js';

interface Evidence {
  readonly container: Container;
  readonly names: Names;
  readonly survey: Inspection;
  /** The schema's own. */
  readonly warnings: readonly Issue[];
  readonly shared: readonly Note[];
}

/** A note may be a whole issue already, as when a file is not UTF-8. */
function issueOf(note: Note): Issue {
  const { open: _, variable = '', ...facts } = note;
  // An odd name may be a secret whose = is missing.
  if (/^[\w.-]+$/.test(variable)) return createIssue({ ...facts, variable });
  return createIssue('message' in facts ? facts : { ...facts, problem: `This line ${facts.problem}` });
}

/** The notes on the values that win, each under its variable's name, and the other notes after them. */
function platformNotes({ container, names, shared }: Evidence): Note[] {
  const noted = container.layers.flatMap((layer) => names.digestOf(layer).noted);
  const others = new Set([...container.notes, ...shared]);
  const named = [...new Set([...names.declared.keys(), ...noted])].flatMap((variable) => {
    const value = lookUpIn(container.layers, variable);
    return (value?.notes ?? []).map((note) => {
      others.delete(note);
      if (value?.oddName && !names.declared.has(variable)) return note;
      return { ...note, ...(note.open && names.mayShow(variable, value!) && note.open), variable };
    });
  });
  return [...named, ...others];
}

/** What passes the schema by luck: a misspelt name beside a default, or a Service's link taken as text. */
function doubts({ container, names, survey, warnings }: Evidence): Note[] {
  return survey.variables.flatMap(({ name, state }) => {
    const value = valueIn(container, name);
    if (state === 'failed') return [];
    if (value?.link && value.place) {
      const problem = `${value.text === undefined ? 'may be' : 'is'} a link to a Service, of the form tcp://address:port`;
      return [{ ...warning(value.place, problem, value.hint), variable: name }];
    }
    const variable = state === 'set' || value?.place ? undefined : names.misspellingOf(name, container.layers);
    const place = variable === undefined ? undefined : valueIn(container, variable)?.place;
    if (!place || warnings.some((other) => other.variable === variable)) return [];
    return [{ ...warning(place, 'is set, but the schema does not read it', `Did you mean ${quote(name)}?`), variable }];
  });
}

/** All that there is to say but the schema's issues: what the platform refuses or changes, and every warning. */
export function findingsOf(evidence: Evidence): Issue[] {
  const { names, survey, warnings } = evidence;
  const isLineBreak = ({ problem }: Issue): boolean => problem.startsWith('ends in a line break');
  const doubted = new Set([...warnings.filter(isLineBreak), ...survey.issues].map(({ variable }) => variable));
  // The schema doubts a string's final newline too, unless `trim` says that it is harmless.
  const notes = platformNotes(evidence).filter(
    ({ problem, variable = '' }) =>
      problem !== NEWLINE_PROBLEM || !names.strings.has(variable) || doubted.has(variable),
  );
  const told = new Set(notes.filter(({ problem }) => problem === NEWLINE_PROBLEM).map(({ variable }) => variable));
  const issues = [
    ...[...notes, ...doubts(evidence)].map(issueOf),
    ...warnings.filter((other) => !isLineBreak(other) || !told.has(other.variable)),
  ];
  return [...new Map(issues.map((issue) => [issue.message, issue])).values()];
}
