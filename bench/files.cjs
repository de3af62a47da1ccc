// Prints the nanoseconds that one load of a generated file takes: files.cjs SIDE ENTRIES
const { mkdtempSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

const envLine = (index) => `NAME_${index}="value ${index}" # comment`;
const yamlLine = (index) => `key${index}: !env/integer [NAME_${index}, ${index}]`;
const read = (file) => readFileSync(file, 'utf8');

const sides = {
  'envish .env': [envLine, (file) => require('envish').createEnv({}, { envFiles: [file] })],
  dotenv: [envLine, (file) => require('dotenv').parse(read(file))],
  'envish/yaml': [yamlLine, (file) => require('envish/yaml').loadConfig(file, { from: {} })],
  yaml: [yamlLine, (file) => require('yaml').parse(read(file), { logLevel: 'error' })],
};

const [lineOf, load] = sides[process.argv[2]];
const folder = mkdtempSync(join(tmpdir(), 'envish-bench-'));
const file = join(folder, 'config.yml');
writeFileSync(file, Array.from({ length: Number(process.argv[3]) }, (_, index) => lineOf(index)).join('\n'));
const times = Array.from({ length: 7 }, () => {
  const start = process.hrtime.bigint();
  load(file);
  return Number(process.hrtime.bigint() - start);
});
rmSync(folder, { recursive: true });
console.log(Math.min(...times));
