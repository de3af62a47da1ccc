import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { appWith } from './apps.mjs';
import { tool } from './setup.mjs';
import { TOUR_FILES, UNFORCED } from './tours.mjs';
import { startWindows } from './wine.mjs';

/** A test in these files that needs a POSIX system has [POSIX] in its title. */
const LIBRARY_TESTS = [
  'test/{encryption,helpers,namespace,parsers,presets,resolver,schema,secrecy,testing,yaml}/*.test.mjs',
  'test/sources/env-*.test.mjs',
];

const CONFIG = `import { defineSchema } from 'envish';
export default defineSchema({
  PORT: 'port' as const,
  API_KEY: { secret: true },
  WORKERS: { as: 'integer', default: 4 },
});`;
const APP = { 'env.config.ts': CONFIG, '.env': 'PORT=80\r\nAPI_KEY=correct-horse\r\n' };

describe("Windows' Node, under Wine", () => {
  let windows;
  before(() => (windows = startWindows()));
  after(() => windows?.stop());

  const envish = (args, options) => windows.node([tool('envish/dist/cli.js'), ...args], options);
  function outputOf({ status, stdout, stderr }) {
    expect(status, stdout + stderr).to.equal(0);
    return stdout;
  }

  it("passes the library's tests", () => {
    const mocha = ['node_modules/mocha/bin/mocha.js', '--no-config', '--require', './test/support/hooks.mjs'];
    const flags = ['--timeout', '120000', '--reporter', 'dot', '--fgrep', '[POSIX]', '--invert'];
    const output = outputOf(windows.node([...mocha, ...flags, ...LIBRARY_TESTS]));
    expect(Number(/(\d+) passing/.exec(output)[1])).to.be.above(450);
  });

  it('takes the tour on the JS reader', () => {
    expect(outputOf(windows.node(['by-import.mjs'], { cwd: appWith(TOUR_FILES), env: UNFORCED }))).to.equal('js\n');
  });

  it('checks, explains and documents a TypeScript config', () => {
    const cwd = appWith(APP);
    expect(outputOf(envish(['check', '-e', '.env'], { cwd }))).to.include('ok: 3 variables');
    expect(envish(['check', '-e', '.env'], { cwd, env: { Port: 'http' } }).status).to.equal(1);
    expect(outputOf(envish(['explain', '-e', '.env'], { cwd }))).to.include('[redacted]');
    expect(outputOf(envish(['example'], { cwd }))).to.include('WORKERS=4');
  });

  it('runs a .cmd tool with the variables, and keeps its arguments as text', () => {
    const cwd = appWith({
      ...APP,
      'node_modules/.bin/tool.cmd': '@node "%~dp0\\..\\..\\tool.cjs" %*\r\n',
      'tool.cjs': 'console.log(JSON.stringify({ workers: process.env.WORKERS, args: process.argv.slice(2) }));',
    });
    const args = ['two words', 'a&echo b', '%PORT%', 'x|y', '(z)'];
    const env = { WINEPATH: `${join(cwd, 'node_modules/.bin')};${windows.nodeFolder}` };
    const output = outputOf(envish(['run', '-e', '.env', '--', 'tool', ...args], { cwd, env }));
    expect(JSON.parse(output)).to.deep.equal({ workers: '4', args });
  });

  it("passes on a command's exit code, and masks its output", () => {
    const script = 'console.log(process.env.API_KEY); process.exitCode = 7';
    const result = envish(['run', '--redact', '-e', '.env', '--', 'node', '-e', script], { cwd: appWith(APP) });
    expect(result).to.include({ status: 7, stdout: '[redacted]\n' });
  });

  it('reports a command that is not found', () => {
    const { status, stderr } = envish(['run', '-e', '.env', '--', 'absent'], { cwd: appWith(APP) });
    expect(stderr).to.include('"absent" did not start: it is not found');
    expect(status).to.equal(127);
  });

  it('extracts from a glob with backslashes', () => {
    const cwd = appWith({ 'src/a.ts': 'process.env.IN_A;', 'src/b.ts': 'process.env.IN_B;' });
    const output = outputOf(envish(['extract', '--globs', 'src\\a.ts'], { cwd }));
    expect(output).to.include('IN_A').and.not.include('IN_B');
  });

  it('wires a config into a script that cmd.exe runs', () => {
    const cwd = appWith({
      'package.json': '{ "scripts": { "start": "node a.js" } }',
      'a.js': 'process.env.NAME ?? "x";',
      'envish.cmd': `@node "${tool('envish/dist/cli.js')}" %*\r\n`,
    });
    outputOf(envish(['init', '--wire', '--config', 'my config.ts'], { cwd }));
    const command = JSON.parse(readFileSync(join(cwd, 'package.json'), 'utf8')).scripts['env:check'];
    const script = `require('node:child_process').execSync(${JSON.stringify(command)}, { stdio: 'inherit' })`;
    expect(outputOf(windows.node(['-e', script], { cwd }))).to.include('ok: 1 variable');
  });

  it('finds a secret in a built file', () => {
    const cwd = appWith({ ...APP, 'dist/assets/a.js': 'const key = "correct-horse";' });
    const { status, stdout } = envish(['scan', '-e', '.env', 'dist\\assets'], { cwd });
    expect(status).to.equal(1);
    expect(stdout).to.match(/a\.js:1 +API_KEY/);
  });

  it('interpolates a Compose file whatever the case of a name', () => {
    const compose = 'services:\n  web:\n    environment:\n      PORT: ${Web_Port}\n      API_KEY: correct-horse\n';
    const cwd = appWith({ 'env.config.ts': CONFIG, 'compose.yaml': compose });
    expect(outputOf(envish(['check:compose'], { cwd, env: { WEB_PORT: '80' } }))).to.include('ok');
    expect(envish(['check:compose'], { cwd, env: { WEB_PORT: 'http' } }).status).to.equal(1);
  });

  it('has no addon to build', () => {
    expect(outputOf(envish(['build:native']))).to.include('nothing to build');
  });

  it('ignores the case of names in an isolated withEnv and in the warning about typos', () => {
    function observe({ defineSchema, env }, { withEnv }) {
      const warnings = [];
      defineSchema({ timeout: { default: '1' }, name: {} }, { prefix: 'shop' }).load({
        onWarning: ({ message }) => warnings.push(message),
      });
      return { isolated: withEnv({ shop_name: 'inner' }, () => env.get('SHOP_NAME'), { isolated: true }), warnings };
    }
    const script = `JSON.stringify((${observe})(require('envish'), require('envish/testing')))`;
    const env = { Shop_Name: 'outer', shop_timeuot: '2' };
    const { isolated, warnings } = JSON.parse(outputOf(windows.node(['-p', script], { cwd: appWith({}), env })));
    expect(isolated).to.equal('inner');
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.include('SHOP_TIMEOUT');
  });
});
