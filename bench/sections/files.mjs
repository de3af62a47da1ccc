import { contrast, fastest, printRow, side } from '../compare.mjs';

export function run() {
  printRow('ours', 'against', '1,000 entries', '10,000 entries');
  for (const pair of [
    ['envish .env', 'dotenv'],
    ['envish/yaml', 'yaml'],
  ]) {
    const at = (entries) =>
      contrast(
        fastest(
          pair.map((name) => side('files.cjs', [name, entries])),
          9,
        ),
      );
    printRow(...pair, at('1000'), at('10000'));
  }
}
