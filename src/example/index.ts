// Writes a schema as a .env.example or a Markdown table, and tells whether such a file is up to date.
import type { Schema, VariableInfo } from '../index.js';
import * as presets from '../presets/index.js';
import { loadOptionsOf } from '../project/index.js';
import { asInFirstRelease } from './first-release.js';
import { render, type RenderOptions } from './render.js';

export type ExampleFormat = RenderOptions['format'];

/** Two properties may read one variable, which gets one entry. */
function variablesOf(schema: Schema): VariableInfo[] {
  return [...new Map(schema.variables.map((info) => [info.variable, info])).values()];
}

/** The variables that a schema inherits from presets. Their platform sets them, so a .env file should not. */
function presetVariablesOf({ specs, variables }: Schema): Set<string> {
  const declared = new Set(variables.map(({ variable }) => variable));
  const inherited = Object.values(presets)
    .map((preset) => Object.keys(preset.specs))
    .filter((names) => names.every((name) => declared.has(name)));
  return new Set(inherited.flat().filter((name) => !Object.hasOwn(specs, name)));
}

export function exampleText(schema: Schema, format: ExampleFormat): string {
  const leftOut = format === 'env' ? presetVariablesOf(schema) : undefined;
  const variables = variablesOf(schema).filter(({ variable }) => !leftOut?.has(variable));
  return render(variables, { format, expands: loadOptionsOf(schema).expand });
}

/** The index of the first line that is not as wanted, or -1. */
function firstDifference(actual: readonly string[], wanted: string): number {
  const lines = wanted.split('\n');
  const length = Math.max(actual.length, lines.length);
  return Array.from({ length }).findIndex((_, index) => actual[index]?.trimEnd() !== lines[index]);
}

/** The number of the first line of `text` that is out of date, if any is. What an earlier release wrote still passes. */
export function firstOutdatedLine(text: string, schema: Schema, format: ExampleFormat): number | undefined {
  const variables = variablesOf(schema);
  const earlier = { format, assignsSystemVariables: true };
  const accepted = [
    exampleText(schema, format),
    render(variables, { ...earlier, expands: loadOptionsOf(schema).expand }),
    render(
      variables.map((info) => asInFirstRelease(info, schema)),
      earlier,
    ),
  ];
  const lines = text.trimEnd().split('\n');
  const differences = accepted.map((wanted) => firstDifference(lines, wanted));
  return differences.includes(-1) ? undefined : Math.max(...differences) + 1;
}
