// The real AWS SDK against moto, through a proxy that records each request and can answer in moto's place.
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { awsParameters, awsSecrets } from 'envish/providers';
import { buildSync } from 'esbuild';
import {
  closeServers,
  contextOf,
  dieMidReply,
  flood,
  numbered,
  plain,
  resolveOne,
  serve,
} from '../providers/support.mjs';
import { folderWith, writeFiles } from '../support/files.mjs';
import { projectWith, tarball } from '../support/packed.mjs';
import { succeed } from '../support/run.mjs';
import { typeCheck } from '../support/typescript.mjs';
import { filesOfManual, program, startServer, useVariables } from './providers-setup.mjs';
import { LOOPBACK } from './servers.mjs';
import { tool } from './setup.mjs';

const SDK = { '@aws-sdk/client-ssm': '3.1184.0', '@aws-sdk/client-secrets-manager': '3.1189.0' };
const SESSION_TOKEN = 'dummy-session-token';

const awsError = (type, message = '', status = 400) => [status, { __type: type, message }];

describe('the AWS providers', () => {
  const app = folderWith();
  let moto, ssm, secrets;

  // With these, the SDK asks no metadata address and reaches no cloud.
  const awsVariables = () => ({
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_ACCESS_KEY_ID: 'dummy-id',
    AWS_SECRET_ACCESS_KEY: 'dummy-key',
    AWS_SESSION_TOKEN: SESSION_TOKEN,
    AWS_REGION: 'us-east-1',
    AWS_ENDPOINT_URL: moto.origin,
    HOME: app,
  });

  /** A client whose requests go to `intercept(call, response)` first, and to moto if that gives nothing. */
  async function clientOf(Client, intercept = () => undefined) {
    const calls = [];
    const { address } = await serve(async ({ headers, body }, response) => {
      const call = { operation: headers['x-amz-target'].split('.')[1], ...JSON.parse(body) };
      calls.push(call);
      const intercepted = await intercept(call, response);
      if (intercepted) return intercepted;
      const { authorization, 'x-amz-target': target, 'content-type': type } = headers;
      const forwarded = { authorization, 'x-amz-target': target, 'content-type': type };
      const reply = await fetch(moto.origin, { method: 'POST', headers: forwarded, body });
      return [reply.status, await reply.text()];
    });
    return { client: new Client({ endpoint: address }), calls };
  }

  before(async () => {
    const dependencies = { ...SDK, envish: `file:${tarball()}` };
    writeFiles(app, { 'package.json': JSON.stringify({ dependencies }), 'pnpm-workspace.yaml': 'hoist: false\n' });
    succeed(tool('pnpm/pnpm'), ['install', '--ignore-scripts', `--store-dir=${folderWith()}`], {
      cwd: app,
      env: process.env,
    });
    const env = { AWS_EC2_METADATA_DISABLED: 'true', HOME: app };
    moto = await startServer((port) => [program('moto_server'), '-H', LOOPBACK, '-p', port], { env });
  });
  useVariables(awsVariables);
  before(() => {
    [ssm, secrets] = Object.keys(SDK).map(createRequire(join(app, 'package.json')));
  });
  after(() => moto?.stop());
  afterEach(closeServers);

  describe('awsParameters()', () => {
    const NAMES = numbered(23, (n) => `KEY_${n}`);
    const VALUES = Object.fromEntries(NAMES.map((name) => [name, `value of ${name}`]));
    const DB = 'ref+awsssm://shop/db';

    before(async () => {
      const client = new ssm.SSM();
      const put = (Name, Value) => client.putParameter({ Name, Value, Type: 'SecureString', Overwrite: true });
      for (const name of NAMES) await put(`/shop/prod/${name}`, VALUES[name]);
      await put('/shop/db', 'first');
      await put('/shop/db', 'hunter2');
      await put('/shop/json', '{"key":"in JSON"}');
      await put('flat', 'no levels');
    });

    it('asks for the declared names alone, ten at a time', async () => {
      const { client, calls } = await clientOf(ssm.SSMClient);
      const names = [...NAMES, 'ABSENT', 'NOT$VALID'];
      expect(await awsParameters({ client, path: '/shop/prod' }).fetch(names, contextOf())).to.deep.equal(VALUES);
      expect(calls.map(({ Names }) => Names.length)).to.have.members([10, 10, 4]);
    });

    it("resolves vals' forms, and reads each parameter once", async () => {
      const { client, calls } = await clientOf(ssm.SSM);
      const expected = {
        [DB]: 'hunter2',
        'ref+awsssm:///shop/db': 'hunter2',
        'ref+awsssm://shop#/db': 'hunter2',
        'ref+awsssm://shop/db?version=1': 'first',
        'ref+awsssm://shop/json?mode=singleparam#/key': 'in JSON',
        'ref+awsssm://shop/json#/key': 'in JSON',
        'ref+awsssm://flat': 'no levels',
      };
      const references = [...Object.keys(expected), 'ref+awsssm://shop/absent'];
      expect(await awsParameters({ client }).resolve(references, contextOf())).to.deep.equal(expected);
      expect(calls.flatMap(({ Names }) => Names).filter((name) => name === '/shop/db')).to.have.length(1);
    });

    for (const allowed of ['GetParameter', 'GetParameters']) {
      it(`fails only the denied parameter for a role that has only ${allowed}`, async () => {
        const { client } = await clientOf(ssm.SSMClient, ({ operation, Name, Names = [Name] }) => {
          if (operation !== allowed || Names.includes('/shop/prod/KEY_1'))
            return awsError('AccessDeniedException', 'No');
        });
        const result = await awsParameters({ client, path: 'shop/prod/' }).fetch(NAMES.slice(0, 3), contextOf());
        expect(plain(result)).to.deep.equal({
          KEY_0: VALUES.KEY_0,
          KEY_1: { error: 'AWS answered 400 for GetParameter (AccessDeniedException: No)' },
          KEY_2: VALUES.KEY_2,
        });
      });
    }

    const passingFaults = {
      throttling: () => awsError('ThrottlingException', 'Rate exceeded'),
      429: () => [429, {}],
      503: () => [503, '<html>Unavailable</html>'],
      'a reply that is cut short': (response) => (dieMidReply(response), true),
    };
    for (const [name, fault] of Object.entries(passingFaults)) {
      it(`passes after ${name}`, async () => {
        const { client, calls } = await clientOf(ssm.SSMClient, (_, response) => calls.length < 2 && fault(response));
        expect(await resolveOne(awsParameters({ client }), DB)).to.equal('hunter2');
        expect(calls).to.have.length(2);
      });
    }

    for (const [name, fault, attempts, message] of [
      ['stays down', passingFaults[503], 3, 'AWS answered 503 for GetParameters'],
      [
        'always dies mid-reply',
        passingFaults['a reply that is cut short'],
        3,
        'the connection to AWS failed in GetParameters (ECONNRESET)',
      ],
      ['sends bad JSON', () => [200, '{"Value":hunter2'], 1, 'the reply to GetParameters is not JSON'],
      ['sends too much', (response) => (flood(response), true), 1, 'the reply is larger than the limit of 4 MiB'],
      [
        'quotes the session token',
        () => awsError('InvalidSignatureException', `x-amz-security-token:${SESSION_TOKEN}`),
        1,
        'AWS answered 400 for GetParameters (InvalidSignatureException)',
      ],
    ]) {
      it(`names the cause when the server ${name}`, async () => {
        const { client, calls } = await clientOf(ssm.SSM, (_, response) => fault(response));
        const { [DB]: error } = await awsParameters({ client }).resolve([DB], contextOf());
        expect(error.message).to.equal(message);
        expect(inspect(error, { depth: null })).not.to.match(/hunt|dummy/);
        expect(calls).to.have.length(attempts);
      });
    }

    it('drops the connection to a server that never answers when the load aborts', async () => {
      const controller = new AbortController();
      let closed;
      const { client } = await clientOf(ssm.SSMClient, (_, response) => {
        closed = once(response, 'close');
        controller.abort();
        return true;
      });
      const outcome = awsParameters({ client }).resolve([DB], controller);
      expect(await outcome.catch(({ name }) => name)).to.equal('AbortError');
      await closed;
    });

    it("does not repeat the SDK's message about credentials, which may quote them", async () => {
      const failure = Object.assign(new Error('the process printed hunter2'), { name: 'CredentialsProviderError' });
      const client = new ssm.SSMClient({ credentials: () => Promise.reject(failure) });
      expect(await resolveOne(awsParameters({ client }), DB)).to.deep.equal({
        error: 'the AWS SDK found no credentials, or they have expired',
      });
    });

    it('lets no reference choose a region or a role', async () => {
      const { client, calls } = await clientOf(ssm.SSMClient);
      for (const name of ['region', 'role_arn', 'profile']) {
        expect((await resolveOne(awsParameters({ client }), `${DB}?${name}=x`)).error).to.include(
          `parameter "${name}"`,
        );
      }
      expect(calls).to.deep.equal([]);
    });
  });

  describe('awsSecrets()', () => {
    const MANY = Object.fromEntries(numbered(23, (n) => [`ref+awssecrets://shop/s${n}`, `value ${n}`]));
    let arn;

    before(async () => {
      const client = new secrets.SecretsManager();
      for (const [reference, SecretString] of Object.entries(MANY)) {
        await client.createSecret({ Name: reference.split('://')[1], SecretString });
      }
      ({ ARN: arn } = await client.createSecret({ Name: 'shop/db', SecretString: '{"key":"first"}' }));
      await client.putSecretValue({ SecretId: arn, SecretString: '{"key":"hunter2","ID":12345678901234567891}' });
      await client.createSecret({ Name: 'shop/text', SecretBinary: Buffer.from('é') });
      await client.createSecret({ Name: 'shop/binary', SecretBinary: Buffer.from([255]) });
    });

    it('asks for twenty secrets at a time', async () => {
      const { client, calls } = await clientOf(secrets.SecretsManagerClient);
      const references = [...Object.keys(MANY), 'ref+awssecrets://shop/absent'];
      expect(await awsSecrets({ client }).resolve(references, contextOf())).to.deep.equal(MANY);
      expect(calls.map(({ SecretIdList }) => SecretIdList.length)).to.have.members([20, 4]);
    });

    it('reads each secret alone when the batch call is denied', async () => {
      const { client } = await clientOf(secrets.SecretsManager, ({ operation }) => {
        if (operation === 'BatchGetSecretValue') return awsError('AccessDeniedException');
      });
      const references = [...Object.keys(MANY), 'ref+awssecrets://shop/absent'];
      expect(await awsSecrets({ client }).resolve(references, contextOf())).to.deep.equal(MANY);
    });

    it("follows a batch's pages, and fails only the secret that it denies", async () => {
      const { client, calls } = await clientOf(secrets.SecretsManagerClient, ({ SecretId, NextToken }) => {
        if (SecretId) return awsError('AccessDeniedException', 'No');
        if (NextToken) return [200, { SecretValues: [{ Name: 'b', SecretString: '2' }] }];
        const Errors = [{ SecretId: 'c', ErrorCode: 'AccessDeniedException' }];
        return [200, { SecretValues: [{ Name: 'a', SecretString: '1' }], Errors, NextToken: 'more' }];
      });
      const references = ['a', 'b', 'c'].map((name) => `ref+awssecrets://${name}`);
      expect(Object.values(plain(await awsSecrets({ client }).resolve(references, contextOf())))).to.deep.equal([
        '1',
        '2',
        { error: 'AWS answered 400 for GetSecretValue (AccessDeniedException: No)' },
      ]);
      expect(calls).to.have.length(3);
    });

    it('resolves keys, ARNs, earlier versions and binary secrets', async () => {
      const { client } = await clientOf(secrets.SecretsManagerClient);
      const expected = {
        'ref+awssecrets://shop/db#/key': 'hunter2',
        [`ref+awssecrets://${arn}#/key`]: 'hunter2',
        [`ref+awssecrets://${arn.slice(0, -7)}#/key`]: 'hunter2',
        'ref+awssecrets://shop/db?version_stage=AWSPREVIOUS#/key': 'first',
        'ref+awssecrets://shop/text': 'é',
        'ref+awssecrets://shop/binary': { error: '"shop/binary" is not UTF-8 text; store binary data as base64' },
        'ref+awssecrets://shop/s1#/key': { error: '"shop/s1" does not hold a JSON object, so it has no keys' },
      };
      expect(plain(await awsSecrets({ client }).resolve(Object.keys(expected), contextOf()))).to.deep.equal(expected);
    });

    it('reads one secret once for references and names, with no batch call', async () => {
      const { client, calls } = await clientOf(secrets.SecretsManagerClient);
      const provider = awsSecrets({ client, name: 'shop/db' });
      const [reference, context] = ['ref+awssecrets://shop/db#/key', contextOf()];
      const results = await Promise.all([provider.resolve([reference], context), provider.fetch(['ID', 'X'], context)]);
      expect(results).to.deep.equal([{ [reference]: 'hunter2' }, { ID: '12345678901234567891' }]);
      expect(calls).to.deep.equal([{ operation: 'GetSecretValue', SecretId: 'shop/db' }]);
    });

    it('fails each name when the named secret does not exist', async () => {
      const { client } = await clientOf(secrets.SecretsManagerClient);
      expect(plain(await awsSecrets({ client, name: 'shpo' }).fetch(['A'], contextOf()))).to.deep.equal({
        A: { error: 'there is no secret named "shpo"' },
      });
    });
  });

  describe('in an app', () => {
    const MAIN = `import { defineSchema } from 'envish';
      import { awsParameters } from 'envish/providers';
      defineSchema({ appKey: {} }, { providers: [awsParameters({ path: '/app/' })] })
        .loadAsync()
        .then((config) => console.log(config.appKey), (error) => console.log(error.message));`;
    const outputOf = (file, env) =>
      succeed(process.execPath, [file], { cwd: folderWith(), env: { ...awsVariables(), ...env } });

    /** Bundles main.mjs of a project into a folder with no node_modules. */
    function bundle(project) {
      const outfile = join(folderWith(), 'bundle.cjs');
      const { warnings } = buildSync({
        entryPoints: [join(project, 'main.mjs')],
        outfile,
        bundle: true,
        platform: 'node',
      });
      expect(warnings).to.deep.equal([]);
      return outfile;
    }

    before(() => new ssm.SSM().putParameter({ Name: '/app/APP_KEY', Value: 'hunter2', Type: 'SecureString' }));

    it('finds the SDK under pnpm with no hoisting, from any working folder', () => {
      expect(outputOf(join(writeFiles(app, { 'main.mjs': MAIN }), 'main.mjs'))).to.equal('hunter2\n');
    });

    it('says when the SDK has no region', () => {
      const main = join(writeFiles(app, { 'main.mjs': MAIN }), 'main.mjs');
      expect(outputOf(main, { AWS_REGION: undefined })).to.match(
        /APP_KEY[^]*the AWS SDK cannot send: Region is missing/,
      );
    });

    it('says what to install when the app lacks the SDK, whose bundle still builds', () => {
      const project = projectWith({ 'main.mjs': MAIN });
      for (const file of [join(project, 'main.mjs'), bundle(project)]) {
        expect(outputOf(file), file).to.match(/APP_KEY[^]*npm install @aws-sdk\/client-ssm/);
      }
    });

    it("runs the manual's example, which passes a client, in a bundle", async () => {
      await new ssm.SSM().putParameter({ Name: '/shop/prod/DB_PASSWORD', Value: 'hunter2', Type: 'SecureString' });
      const main = `import schema from './aws.config.mjs';
        schema.loadAsync().then((config) => console.log(config.dbPassword));`;
      expect(outputOf(bundle(writeFiles(app, { ...filesOfManual(), 'main.mjs': main })))).to.equal('hunter2\n');
    });

    it("has types that take the SDK's clients", () => {
      const code = `import { SSM, SSMClient } from '@aws-sdk/client-ssm';
        import { awsParameters } from 'envish/providers';
        for (const client of [new SSM(), new SSMClient()]) awsParameters({ client });`;
      typeCheck(writeFiles(app, { 'types.mts': code }), ['types.mts'], { types: [], lib: ['es2023', 'dom'] });
    });
  });
});
