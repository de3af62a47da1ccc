import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { environmentOf } from './environment.mjs';

const forcedReader = process.env.ENVISH_READER ? { ENVISH_READER: process.env.ENVISH_READER } : {};

export function side(script, args, variables = environmentOf(100), flags = []) {
  const command = [...flags, fileURLToPath(new URL(script, import.meta.url)), ...args];
  return () => Number(execFileSync(process.execPath, command, { env: { ...variables, ...forcedReader } }));
}

export function fastest(sides, rounds) {
  const samples = Array.from({ length: rounds }, () => sides.map((run) => run()));
  return sides.map((_, index) => Math.min(...samples.map((sample) => sample[index])));
}

export function duration(nanoseconds) {
  const [size, unit] = nanoseconds < 1e3 ? [1, 'ns'] : nanoseconds < 1e6 ? [1e3, 'µs'] : [1e6, 'ms'];
  return `${Number((nanoseconds / size).toPrecision(3))} ${unit}`;
}

export function contrast([ours, theirs]) {
  return `${(theirs / ours).toFixed(theirs / ours < 1 ? 2 : 1)}x (${duration(ours)} / ${duration(theirs)})`;
}

export function printRow(...cells) {
  console.log(
    cells
      .map((cell, column) => cell.padEnd(column < 2 ? 24 : 32))
      .join('')
      .trimEnd(),
  );
}
