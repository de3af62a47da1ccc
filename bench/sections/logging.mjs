import { contrast, fastest, printRow, side } from '../compare.mjs';

const LINES = { message: 'a message', request: 'a request', secret: 'a line with a secret' };

export function run() {
  printRow('pino, 20 secrets', 'against', 'one line');
  for (const [kind, label] of Object.entries(LINES)) {
    const sides = ['redact', 'plain'].map((name) => side('logging.cjs', [name, kind]));
    printRow(label, 'pino without redact', contrast(fastest(sides, 7)));
  }
}
