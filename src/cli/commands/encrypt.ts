import type { Command } from 'commander';
import { encryptFile } from '../../encrypt/index.js';
import { countOf, escapeControls } from '../../internal.js';
import { addCommand } from '../command.js';
import { type EditFlags, openForEditing, printKeyChanges, withFileFlag } from '../editing.js';
import { print } from '../output.js';

async function encrypt(flags: EditFlags, names: string[]): Promise<number> {
  const options = await openForEditing(flags, names, { needsSchema: names.length === 0 });
  const { encrypted, plain, ...changes } = encryptFile({ ...options, names });
  const file = escapeControls(options.file);
  printKeyChanges(changes);
  print(
    encrypted.length > 0
      ? `Encrypted ${countOf(encrypted.length, 'value')} in ${file}: ${encrypted.join(', ')}`
      : `Nothing to encrypt in ${file}.`,
  );
  if (plain.length > 0) print(`Still plain text: ${plain.join(', ')}`);
  return 0;
}

export function addEncrypt(program: Command): void {
  withFileFlag(addCommand(program, 'encrypt', 'encrypt the secrets in a .env file', encrypt)).argument(
    '[names...]',
    'the variables to encrypt (default: the secret ones)',
  );
}
