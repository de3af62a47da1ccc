import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect } from 'chai';
import { folderWith, ROOT, writeFiles } from '../support/files.mjs';
import { READER, run, succeed } from '../support/run.mjs';

const SERVER = join(ROOT, 'examples/server/server.mjs');

describe('the quick start', () => {
  it('prints its config, or a clear error', () => {
    expect(succeed(process.execPath, ['examples/quick-start.mjs']))
      .to.include('PORT: 3000')
      .and.include('[redacted]');
    const { status, stderr } = run(process.execPath, ['examples/quick-start.mjs'], { env: { PORT: 'http' } });
    expect(status).to.equal(1);
    expect(stderr.split('\n')[2]).to.equal('  PORT  is invalid');
  });
});

describe('the example server', () => {
  let server;
  afterEach(() => server?.kill());

  it('stops at boot with every problem', () => {
    const { status, stderr } = run(process.execPath, [SERVER], {
      cwd: folderWith(),
      env: { NODE_ENV: 'production', PORT: 'http' },
    });
    expect(status).to.equal(1);
    expect(stderr).to.match(/PORT +is invalid[^]*ADMIN_TOKEN +is not set/);
  });

  it('serves, and reloads its files on SIGHUP', async () => {
    const cwd = folderWith({ '.env': 'GREETING=Hi', token: 'first\n' });
    server = spawn(process.execPath, [SERVER], {
      cwd,
      env: { ENVISH_READER: READER, NODE_ENV: 'production', PORT: '0', ADMIN_TOKEN_FILE: 'token' },
    });
    const lines = createInterface(server.stdout)[Symbol.asyncIterator]();
    const nextLine = async () => (await lines.next()).value;
    const origin = `http://127.0.0.1:${/\d+/.exec(await nextLine())}`;
    const get = (path, token) =>
      fetch(origin + path, { headers: { authorization: `Bearer ${token}` } }).then((response) =>
        response.ok ? response.text() : response.status,
      );
    const reloadWith = (files) => (writeFiles(cwd, files), server.kill('SIGHUP'), nextLine());

    expect(await get('/')).to.equal('Hi');
    expect(await get('/config', 'first')).to.include('"adminToken":"[redacted]"');
    expect(await reloadWith({ '.env': 'GREETING=Hey', token: 'second\n' })).to.equal('reloaded');
    expect(await get('/')).to.equal('Hey');
    expect(await get('/config', 'first')).to.equal(403);
    expect(await reloadWith({ '.env': 'GREETING=Lost\nHOST=a:b' })).to.include('kept the last good config: 1 problem');
    expect(await get('/config', 'second')).to.include('"greeting":"Hey"');
  });
});
