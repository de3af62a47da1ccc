// The providers that run a program, against stand-ins. test/hosts/providers-sops.hosts.mjs has the real sops.
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect } from 'chai';
import { onePassword, sops } from 'envish/providers';
import { folderWith } from '../support/files.mjs';
import { contextOf, installStandIn, numbered, plain, resolveOne, until } from './support.mjs';

const linesOf = (folder, name) => readFileSync(join(folder, name), 'utf8').trimEnd().split('\n');

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

describe('onePassword()', () => {
  it('gives op the reference as one argument, and keeps every character of the value', async () => {
    const folder = installStandIn('op', `printf '%s\\n' "$@" > args; printf ' two\\nlinés\\n'`);
    const reference = 'op://My Vault/$(touch x); --out-file=y/private key?ssh-format=openssh';
    expect(await resolveOne(onePassword(), reference)).to.equal(' two\nlinés\n');
    expect(linesOf(folder, 'args')).to.deep.equal(['read', '--no-newline', reference]);
  });

  it('reads the first reference alone, and the others together', async () => {
    // Each later run waits until all of them have started.
    const wait =
      'case $3 in */0) echo done >> log;; *) until [ $(wc -l < log) = 5 ]; do [ $((n += 1)) = 3000 ] && exit 1; sleep 0.01; done;; esac';
    const folder = installStandIn('op', `echo start >> log; ${wait}; printf %s "\${3##*/}"`);
    const references = numbered(4, (n) => `op://shop/db/${n}`);
    expect(Object.values(await onePassword().resolve(references, contextOf()))).to.deep.equal(['0', '1', '2', '3']);
    expect(linesOf(folder, 'log')).to.deep.equal(['start', 'done', 'start', 'start', 'start']);
  });

  it("fails one reference alone, with op's error and without its token or output", async () => {
    process.env.OP_SERVICE_ACCOUNT_TOKEN = 'ops_abcdef';
    const error = '[ERROR] 2026/01/02 03:04:05 no such item for $OP_SERVICE_ACCOUNT_TOKEN';
    installStandIn('op', `printf hunter2; case $3 in */gone/*) echo "debug hunter2\n${error}" >&2; exit 1;; esac`);
    expect(plain(await onePassword().resolve(['op://a/gone/c', 'op://a/b/c'], contextOf()))).to.deep.equal({
      'op://a/gone/c': { error: 'op ended with 1 (no such item for [REDACTED])' },
      'op://a/b/c': 'hunter2',
    });
  });

  for (const [name, script, reference, error] of [
    ['a reference with no field', '', 'op://shop/db', 'the reference must be op://VAULT/ITEM/[SECTION/]FIELD'],
    ['binary data', "printf '\\377'", 'op://a/b/c', 'the field is not UTF-8 text; store binary data as base64'],
    ['endless output', 'exec yes', 'op://a/b/c', 'the reply is larger than the limit of 4 MiB'],
    ['a killed program', 'printf hunt; kill -9 $$', 'op://a/b/c', 'op ended with SIGKILL'],
  ]) {
    it(`explains ${name}`, async () => {
      installStandIn('op', script);
      expect(await resolveOne(onePassword(), reference)).to.deep.equal({ error });
    });
  }

  it('says when op is not installed', async () => {
    process.env.PATH = folderWith();
    expect(await resolveOne(onePassword(), 'op://a/b/c')).to.deep.equal({
      error: 'the op program is not installed, or is not on the PATH',
    });
  });

  it('kills op when the load aborts, and starts no other', async () => {
    const folder = installStandIn('op', 'echo $$ >> pids; touch started; exec sleep 60');
    const controller = new AbortController();
    const outcome = onePassword().resolve(['op://a/b/c', 'op://a/b/d'], controller);
    await until(() => existsSync(join(folder, 'started')));
    controller.abort();
    expect(await outcome.catch(({ name }) => name)).to.equal('AbortError');
    await until(() => !isRunning(Number(linesOf(folder, 'pids')[0])));
    expect(linesOf(folder, 'pids')).to.have.length(1);
  });
});

describe('sops()', () => {
  it('decrypts a file once for references and names together, and never passes its name as a flag', async () => {
    const folder = installStandIn('sops', `echo "$@" >> args; echo '{"PORT":80,"db":{"key":"hunter2"}}'`);
    const provider = sops({ file: '--in-place.yaml' });
    const context = contextOf();
    const reference = 'ref+sops://./--in-place.yaml#/db/key';
    const results = await Promise.all([provider.resolve([reference], context), provider.fetch(['PORT', 'X'], context)]);
    expect(results).to.deep.equal([{ [reference]: 'hunter2' }, { PORT: '80' }]);
    expect(linesOf(folder, 'args')).to.deep.equal([`--decrypt --output-type json ${resolve('--in-place.yaml')}`]);
  });

  for (const [reference, error] of [
    ['a.yaml?format=json#/a', 'the reference has the parameter "format", but may have no parameter'],
    ['\\\\server\\share\\a.yaml#/a', '"\\\\server\\share\\a.yaml" is on another host'],
    ['/a.yaml#/a', '"/a.yaml" does not hold a JSON object, so it has no keys'],
  ]) {
    it(`refuses ${reference}`, async () => {
      installStandIn('sops', `echo '{"a":"hunter2'`);
      expect(await resolveOne(sops(), `ref+sops://${reference}`)).to.deep.equal({ error });
    });
  }
});
