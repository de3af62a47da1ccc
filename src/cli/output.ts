import type { Issue } from '../index.js';
import { escapeControls } from '../internal.js';
import { EXIT_USAGE } from './exit.js';

const COLOURS = { red: 31, green: 32, yellow: 33, bold: 1 };

// Kept from the start, since --stdin replaces the environment.
const terminal = { NO_COLOR: process.env.NO_COLOR, TERM: process.env.TERM };

function usesColour(stream: NodeJS.WriteStream): boolean {
  return Boolean(stream.isTTY) && !terminal.NO_COLOR && terminal.TERM !== 'dumb';
}

export function paint(stream: NodeJS.WriteStream, colour: keyof typeof COLOURS, text: string): string {
  return usesColour(stream) ? `\u001b[${COLOURS[colour]}m${text}\u001b[0m` : text;
}

function onOutputError({ code }: NodeJS.ErrnoException): void {
  // The reader has stopped reading, as in `envish extract | head`.
  if (code === 'EPIPE') return;
  printError(`The output cannot be written: ${code}.`);
  process.exit(EXIT_USAGE);
}

/** Call it before anything can write to standard output. It opens the stream, which would slow a plain `run`. */
export function handleOutputErrors(): void {
  if (!process.stdout.listeners('error').includes(onOutputError)) process.stdout.on('error', onOutputError);
}

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, undefined, 2));
}

export function printError(text: string): void {
  process.stderr.write(`${paint(process.stderr, 'red', 'error:')} ${text}\n`);
}

export function printWarning({ message }: Pick<Issue, 'message'>): void {
  process.stderr.write(`${paint(process.stderr, 'yellow', 'warning:')} ${escapeControls(message)}\n`);
}

export function printTable(header: readonly string[], rows: readonly (readonly string[])[]): void {
  const lines = [header, ...rows.map((row) => row.map(escapeControls))];
  const widths = header.map((_, column) =>
    lines.reduce((widest, line) => Math.max(widest, line[column]?.length ?? 0), 0),
  );
  const [first = '', ...rest] = lines.map((line) =>
    line
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
  print([paint(process.stdout, 'bold', first), ...rest].join('\n'));
}

/** A line on a terminal that counts up, once the work has taken long enough to need one. */
export function startProgress(verb: string, total: number): { advance(): void; end(): void } {
  const [QUIET_MS, REDRAW_MS, CLEAR_LINE] = [500, 100, '\r\u001b[K'];
  let [done, drawn, nextDraw] = [0, false, Date.now() + QUIET_MS];
  return {
    advance() {
      done++;
      if (!process.stderr.isTTY || terminal.TERM === 'dumb' || Date.now() < nextDraw) return;
      process.stderr.write(`${CLEAR_LINE}${verb} ${done} of ${total} files`);
      [drawn, nextDraw] = [true, Date.now() + REDRAW_MS];
    },
    end() {
      if (drawn) process.stderr.write(CLEAR_LINE);
    },
  };
}
