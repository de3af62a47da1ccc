import cold from '../cold.cjs';
import { contrast, fastest, printRow, side } from '../compare.mjs';
import { environmentOf } from '../environment.mjs';

export function run() {
  const variables = environmentOf(100, cold.subjects);
  const sidesBy = (style) => cold.libraries.map((name) => side('cold.cjs', [name, style], variables));
  const times = ['import', 'require'].map((style) => fastest(sidesBy(style), 41));
  printRow('ours', 'against', 'by import', 'by require');
  for (let peer = 1; peer < cold.libraries.length; peer++) {
    printRow('start, 50 variables', cold.libraries[peer], ...times.map((each) => contrast([each[0], each[peer]])));
  }
}
