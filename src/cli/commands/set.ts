import { createInterface } from 'node:readline';
import type { Command } from 'commander';
import { checkVariableName, setVariable } from '../../encrypt/index.js';
import {
  describeLimit,
  escapeControls,
  exceeds,
  fileFailure,
  MAX_VALUE_BYTES,
  needNode,
  UsageError,
} from '../../internal.js';
import { STDIN } from '../../project/index.js';
import { addCommand } from '../command.js';
import { type EditFlags, openForEditing, printKeyChanges, withFileFlag } from '../editing.js';
import { print } from '../output.js';

const EXIT_INTERRUPTED = 130;
/** Text that follows a line break this soon was pasted, as the lines of a PEM key are. */
const PASTE_GAP_MS = 150;

const failInput = fileFailure(STDIN);
const failTooLarge = (): never => failInput('file-too-large', `is larger than ${describeLimit(MAX_VALUE_BYTES)}`);

/** Reads a value from the terminal without showing it. Gives `undefined` after Ctrl-C. */
function promptHidden(name: string): Promise<string | undefined> {
  // With no output, readline edits the line but echoes nothing.
  const reader = createInterface({ input: process.stdin, terminal: true, historySize: 0 });
  process.stderr.write(`Value of ${name} (hidden): `);
  const lines: string[] = [];
  let isInterrupted = false;
  let timer: NodeJS.Timeout | undefined;
  return new Promise((resolve) => {
    process.stdin.on('data', () => timer?.refresh());
    reader.on('line', (line) => {
      lines.push(line);
      timer ??= setTimeout(() => reader.close(), PASTE_GAP_MS);
    });
    reader.on('SIGINT', () => {
      isInterrupted = true;
      reader.close();
    });
    reader.on('close', () => {
      clearTimeout(timer);
      process.stderr.write('\n');
      resolve(isInterrupted ? undefined : [...lines, ...(reader.line ? [reader.line] : [])].join('\n'));
    });
  });
}

/** All of standard input but one final line break. */
async function readPiped(): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    // UTF-16 takes up to twice the bytes of the value.
    if ((size += chunk.length) > 3 * MAX_VALUE_BYTES) failTooLarge();
    chunks.push(chunk);
  }
  const { text, legacyLine } = needNode('set').decode(Buffer.concat(chunks), failInput);
  if (legacyLine !== undefined) failInput('file-malformed', 'is not UTF-8 or UTF-16 text');
  return text.replace(/\r?\n$/, '');
}

async function set(flags: EditFlags, [name = '', ...rest]: string[]): Promise<number> {
  if (rest.length > 0)
    throw new UsageError(
      'set takes no value as an argument, because the shell would record it. Type it at the prompt, or pipe it in.',
    );
  const options = { ...(await openForEditing(flags, [name], { needsSchema: true })), name };
  checkVariableName(options);
  const text = process.stdin.isTTY ? await promptHidden(name) : await readPiped();
  if (text === undefined) return EXIT_INTERRUPTED;
  if (text === '') throw new UsageError(`No value was given for ${name}, so nothing was changed.`);
  if (exceeds(text, MAX_VALUE_BYTES)) failTooLarge();
  const { isEncrypted, ...changes } = setVariable(text, options);
  printKeyChanges(changes);
  print(`Set ${name} in ${escapeControls(options.file)}${isEncrypted ? ', encrypted' : ''}.`);
  return 0;
}

export function addSet(program: Command): void {
  withFileFlag(addCommand(program, 'set', 'check a value and write it to a .env file, encrypted if it is secret', set))
    .argument('<name>', 'the variable, whose value comes from a hidden prompt or standard input')
    .allowExcessArguments();
}
