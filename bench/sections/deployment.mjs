import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { contrast, fastest, printRow } from '../compare.mjs';

const built = (name) => fileURLToPath(new URL(`../../dist/${name}`, import.meta.url));
const lines = (count, lineOf) => Array.from({ length: count }, (_, index) => lineOf(index)).join('\n');

const CONFIG = `module.exports = require(${JSON.stringify(built('index.js'))}).defineSchema({
  PORT: 'port',
  DATABASE_URL: 'url',
  SHARED_0: 'string',
});`;

// Every workload sees every Service and the whole of one ConfigMap, and both grow with the number of workloads.
const workload = (index) => `---
apiVersion: v1
kind: Service
metadata: { name: app-${index} }
spec: { ports: [{ port: 80 }] }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: app-${index} }
spec:
  template:
    spec:
      containers:
        - name: api
          envFrom: [{ configMapRef: { name: shared } }]
          env:
            - { name: PORT, value: '80' }
            - { name: DATABASE_URL, value: 'postgres://db/$(SHARED_${index})' }`;

const service = (index) => `  app-${index}:
    env_file: shared.env
    environment:
      PORT: 80
      DATABASE_URL: postgres://db/\${NAME:-app${index}}`;

const COMMANDS = {
  'check:kubernetes': [
    ['input.yaml', '--container', 'api'],
    (count) => `kind: ConfigMap
metadata: { name: shared }
data:
${lines(count, (index) => `  SHARED_${index}: text`)}
${lines(count, workload)}`,
  ],
  'check:compose': [['-f', 'input.yaml', '--service', '*'], (count) => `services:\n${lines(count, service)}`],
};

function timed(cwd, args) {
  return () => {
    const start = process.hrtime.bigint();
    const { status, stderr } = spawnSync(process.execPath, args, { cwd, env: {} });
    if (status !== 0) throw new Error(String(stderr));
    return Number(process.hrtime.bigint() - start);
  };
}

export function run() {
  const folder = mkdtempSync(join(tmpdir(), 'envish-bench-'));
  const yaml = JSON.stringify(fileURLToPath(import.meta.resolve('yaml')));
  const parse = `require(${yaml}).parseAllDocuments(fs.readFileSync('input.yaml', 'utf8'), { uniqueKeys: false })`;
  writeFileSync(join(folder, 'env.config.cjs'), CONFIG);
  printRow('ours', 'against', '1,000 workloads', '4,000 workloads');
  for (const [command, [args, inputOf]] of Object.entries(COMMANDS)) {
    const at = (count) => {
      writeFileSync(join(folder, 'input.yaml'), inputOf(count));
      writeFileSync(
        join(folder, 'shared.env'),
        lines(count, (index) => `SHARED_${index}=\${STAGE:-text}`),
      );
      const sides = [timed(folder, [built('cli.js'), command, ...args, '--quiet']), timed(folder, ['-e', parse])];
      return contrast(fastest(sides, 2));
    };
    printRow(command, 'yaml, parsing alone', at(1000), at(4000));
  }
  rmSync(folder, { recursive: true });
}
