import type { Command } from 'commander';
import { withEnvironmentOrStdinFlags } from '../environment-flags.js';
import type { Explanation } from '../../index.js';
import { escapeControls, locationOf, shorten } from '../../internal.js';
import { type EnvironmentFlags, checkSchema, openProject } from '../../project/index.js';
import { addCommand, JSON_FLAG } from '../command.js';
import { EXIT_BAD_CONFIG } from '../exit.js';
import { printError, printJson, printTable, printWarning } from '../output.js';

const MAX_VALUE_WIDTH = 48;

function originOf(row: Explanation): string {
  const { origin, provider, key, issue } = row;
  const location = locationOf(row);
  if (origin === 'unset') return issue?.problem.replace(/^is /, '') ?? 'not set';
  if (origin === 'provider' && row.value === undefined && !issue) return `unknown: ${provider} was not asked`;
  const named = [origin, provider, key, location && `(${location})`].filter(Boolean).join(' ');
  const place = origin === 'variable' ? (location ?? origin) : named;
  return issue ? `${place}, ${issue.problem}` : place;
}

async function explain(flags: EnvironmentFlags & { readonly json?: boolean }): Promise<number> {
  const [schema, options] = await openProject(flags, printWarning);
  const result = await checkSchema(schema, options, flags);
  const rows = result.explain();
  const inRows = new Set(rows.map(({ issue }) => issue?.message));
  const others = result.issues.filter(({ message }) => !inRows.has(message));
  const cellsOf = (row: Explanation): string[] => [
    row.variable,
    row.type,
    shorten(row.value ?? '-', MAX_VALUE_WIDTH),
    originOf(row),
  ];
  if (flags.json) printJson(rows);
  else printTable(['VARIABLE', 'TYPE', 'VALUE', 'FROM'], rows.map(cellsOf));
  for (const { message } of others) printError(escapeControls(message));
  return others.length > 0 || rows.some(({ issue }) => issue) ? EXIT_BAD_CONFIG : 0;
}

export function addExplain(program: Command): void {
  withEnvironmentOrStdinFlags(
    addCommand(program, 'explain', "show each variable's value and where it came from", explain),
  ).option(...JSON_FLAG);
}
