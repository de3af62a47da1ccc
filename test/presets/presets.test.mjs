import { expect } from 'chai';
import { defineSchema } from 'envish';
import * as presets from 'envish/presets';

/** Text in the forms that each platform's docs show, and the value that it should give. */
const SAMPLES = {
  vercel: {
    VERCEL: ['1', true],
    VERCEL_ENV: ['preview', 'preview'],
    VERCEL_TARGET_ENV: ['staging', 'staging'],
    VERCEL_URL: ['my-site.vercel.app', 'my-site.vercel.app'],
    VERCEL_BRANCH_URL: ['localhost:3000', 'localhost:3000'],
    VERCEL_GIT_COMMIT_MESSAGE: ['Update the about page\n', 'Update the about page\n'],
    VERCEL_GIT_PULL_REQUEST_ID: ['', undefined],
  },
  netlify: {
    NETLIFY: ['true', true],
    CONTEXT: ['deploy-preview', 'deploy-preview'],
    REPOSITORY_URL: ['git@github.com:shop/web', 'git@github.com:shop/web'],
    PULL_REQUEST: ['false', false],
    REVIEW_ID: ['1211', 1211],
    DEPLOY_PRIME_URL: ['https://deploy-preview-1--shop.netlify.app', 'https://deploy-preview-1--shop.netlify.app'],
  },
  railway: {
    RAILWAY_PUBLIC_DOMAIN: ['example.up.railway.app', 'example.up.railway.app'],
    RAILWAY_GIT_COMMIT_MESSAGE: ['op://shop/db/password', 'op://shop/db/password'],
    RAILWAY_TCP_PROXY_PORT: ['11105', 11105],
  },
  render: { RENDER_CPU_COUNT: ['0.5', 0.5], RENDER_EXTERNAL_URL: ['', undefined], IS_PULL_REQUEST: ['false', false] },
  fly: { FLY_PRIVATE_IP: ['fdaa:0:1:a7b:1::2', 'fdaa:0:1:a7b:1::2'], FLY_VM_MEMORY_MB: ['256', 256] },
  heroku: {
    DYNO: ['web.1', 'web.1'],
    HEROKU_RELEASE_VERSION: ['v42', 'v42'],
    HEROKU_RELEASE_CREATED_AT: ['2015-04-02T18:00:42Z', new Date('2015-04-02T18:00:42Z')],
  },
  awsLambda: {
    AWS_LAMBDA_FUNCTION_VERSION: ['$LATEST', '$LATEST'],
    AWS_LAMBDA_FUNCTION_MEMORY_SIZE: ['128', 128],
    AWS_LAMBDA_LOG_STREAM_NAME: ['2024/01/31/[$LATEST]3893', '2024/01/31/[$LATEST]3893'],
  },
  cloudRun: { PORT: ['8080', 8080], K_REVISION: ['hello-world.1', 'hello-world.1'], CLOUD_RUN_TASK_INDEX: ['0', 0] },
  githubActions: {
    CI: ['woodpecker', true],
    GITHUB_RUN_ID: ['1658821493', 1658821493],
    GITHUB_REF_PROTECTED: ['false', false],
    GITHUB_HEAD_REF: ['', undefined],
    RUNNER_OS: ['macOS', 'macOS'],
  },
};

describe('envish/presets', () => {
  for (const [platform, samples] of Object.entries(SAMPLES)) {
    it(`has ${platform}, which loads with nothing set`, () => {
      const values = Object.values(presets[platform].load({ from: {} }));
      expect([...new Set(values)]).to.deep.equal([undefined]);
    });

    it(`reads the values that ${platform} documents, with no warning`, () => {
      const from = Object.fromEntries(Object.entries(samples).map(([name, [text]]) => [name, text]));
      const config = presets[platform].load({ from, onWarning: ({ message }) => expect.fail(message) });
      for (const [name, [, value]] of Object.entries(samples)) expect(config[name], name).to.deep.equal(value);
    });
  }

  it('refuses a scheme in VERCEL_URL, which an app would put a second one before', () => {
    const { issues } = presets.vercel.check({ from: { VERCEL_URL: 'https://my-site.vercel.app' } });
    expect(issues.map(({ variable }) => variable)).to.deep.equal(['VERCEL_URL']);
  });

  it('takes only credentials for secrets', () => {
    const variables = Object.keys(SAMPLES).flatMap((platform) => presets[platform].variables);
    expect(variables.filter(({ secret }) => secret).map(({ variable }) => variable)).to.have.members([
      'VERCEL_AUTOMATION_BYPASS_SECRET',
      'VERCEL_OIDC_TOKEN',
      'AWS_ACCESS_KEY_ID',
      'AWS_SECRET_ACCESS_KEY',
      'AWS_SESSION_TOKEN',
    ]);
  });

  it("can all be extended at once, under the app's own prefix and specs", () => {
    const bases = Object.keys(SAMPLES).map((platform) => presets[platform]);
    const schema = defineSchema(
      { PORT: { as: 'port', key: 'PORT', default: 3000 } },
      { prefix: 'shop', extends: bases },
    );
    expect(schema.load({ from: { CI: 'true' } })).to.include({ PORT: 3000, CI: true });
  });
});
