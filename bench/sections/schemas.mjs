import { defineSchema } from 'envish';
import { duration, fastest, printRow } from '../compare.mjs';
import { environmentOf } from '../environment.mjs';

const SPECS = {
  'computed defaults': { as: 'integer', default: (config) => config.FIRST + 1 },
  'all missing': 'integer',
};

function checkOf(spec, size) {
  const specs = Object.fromEntries(Array.from({ length: size }, (_, index) => [`VARIABLE_${index}`, spec]));
  const schema = defineSchema({ FIRST: { as: 'integer', default: 1 }, ...specs });
  const from = environmentOf(size);
  return () => {
    const start = process.hrtime.bigint();
    schema.check({ from });
    return Number(process.hrtime.bigint() - start);
  };
}

export function run() {
  printRow('a check', 'growth', '100 variables', '1,000 variables');
  for (const [name, spec] of Object.entries(SPECS)) {
    const [small, large] = fastest([checkOf(spec, 100), checkOf(spec, 1000)], 20);
    printRow(name, `${(large / small).toFixed(1)}x`, duration(small), duration(large));
  }
}
