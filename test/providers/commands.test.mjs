// Providers as the commands use them, with a stand-in for op that logs each call.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { cliProject } from '../support/cli.mjs';
import { installStandIn } from './support.mjs';

const CONFIG = `import { defineSchema } from 'envish';
import { onePassword } from 'envish/providers';
const byName = { name: 'memory', fetch: async () => ({ API_HOST: 'plum-tart.internal' }) };
export default defineSchema({ dbPassword: {}, apiHost: {} }, { providers: [onePassword(), byName] });`;

describe('the commands with providers', () => {
  let project, log;
  before(() => {
    project = cliProject({ 'env.config.mjs': CONFIG, 'dist/app.js': 'connect("quince-jelly-77")' });
  });
  beforeEach(() => {
    const script = `echo "$3" >> log; [ "$3" = op://shop/db/password ] || exit 1; printf quince-jelly-77`;
    log = join(installStandIn('op', script), 'log');
    writeFileSync(log, '');
  });

  const envish = (args, DB_PASSWORD = 'op://shop/db/password') => project.envish(args, { env: { DB_PASSWORD } });
  const calls = () => readFileSync(log, 'utf8').split('\n').filter(Boolean);

  it('check reports a reference that fails', () => {
    const { status, stdout, stderr } = envish('check', 'op://shop/gone/password');
    expect(stdout + stderr).to.match(/DB_PASSWORD +cannot be read from onePassword/);
    expect(status).to.equal(1);
  });

  it('check --offline asks nobody, and passes --strict', () => {
    const { status, stdout, stderr } = envish('check --offline --strict');
    expect(status, stdout + stderr).to.equal(0);
    expect(calls()).to.deep.equal([]);
  });

  it('explain names each provider, and shows no value', () => {
    const { stdout } = envish('explain');
    expect(stdout)
      .to.match(/DB_PASSWORD.*onePassword[^]*API_HOST.*memory/)
      .and.not.match(/quince|plum/);
  });

  it('run gives the command the values, and masks them under --redact', () => {
    const script = 'echo "$DB_PASSWORD $API_HOST ${#DB_PASSWORD} ${#API_HOST}"';
    const { stdout, stderr } = envish(['run', '--redact', '--', 'sh', '-c', script]);
    expect(stdout, stderr).to.equal('[redacted] [redacted] 15 18\n');
    expect(calls()).to.deep.equal(['op://shop/db/password']);
  });

  it("scan finds a provider's value in a build", () => {
    const { status, stdout, stderr } = envish('scan dist');
    expect(stdout + stderr)
      .to.include('DB_PASSWORD')
      .and.not.include('quince');
    expect(status).to.equal(1);
  });
});
