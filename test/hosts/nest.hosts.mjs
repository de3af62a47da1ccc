import { createRequire } from 'node:module';
import { expect } from 'chai';
import { folderWith } from '../support/files.mjs';
import { run, succeed } from '../support/run.mjs';
import { typeCheck } from '../support/typescript.mjs';
import { appWith, filesUnder } from './apps.mjs';
import { installIn } from './setup.mjs';

const PACKAGES = {
  '@nestjs/common': '12.6.3',
  '@nestjs/core': '12.6.3',
  '@nestjs/config': '12.1.1',
  'reflect-metadata': '0.2.2',
  rxjs: '7.8.2',
  '@types/node': '20.19.43',
};

const SCRIPTS = {
  'main.ts': `import { ConfigService } from '@nestjs/config';
    import { NestFactory } from '@nestjs/core';
    import { schema } from './app.config.js';
    import { AppModule } from './app.module.js';
    import { OrdersService } from './orders.service.js';

    const app = await NestFactory.createApplicationContext(AppModule, { logger: ['error'] });
    const { config, pageSize } = app.get(OrdersService);
    const host: string = new URL(config.DATABASE_URL).hostname;
    // @ts-expect-error -- the injected config is typed
    const timeout: string = config.TIMEOUT;
    const byPath = app.get(ConfigService).get('app.TIMEOUT');
    console.log(JSON.stringify({ host, timeout, byPath, again: schema.load().TIMEOUT, pageSize, config }));
    await app.close();`,
  'by-validate.ts': `import { ConfigModule } from '@nestjs/config';
    import { schema } from './app.config.js';

    await ConfigModule.forRoot({ validate: (from) => schema.load({ from }) });
    console.log(process.env.TIMEOUT, String(schema.load().TIMEOUT));`,
};

describe('the NestJS app of the manual', () => {
  let cwd;
  before(() => {
    const files = {
      ...filesUnder('frameworks.md', 'NestJS'),
      ...SCRIPTS,
      '.env': 'DATABASE_URL=postgres://shop:hunter2@db/shop\n',
    };
    cwd = appWith(files, installIn(folderWith(), PACKAGES));
    const options = { experimentalDecorators: true, emitDecoratorMetadata: true, noEmit: false };
    typeCheck(cwd, Object.keys(SCRIPTS), options, createRequire(import.meta.url).resolve('typescript/bin/tsc'));
  });

  it('injects a typed config, and reads @fromEnv on a provider', () => {
    expect(JSON.parse(succeed(process.execPath, ['main.js'], { cwd, env: { PAGE_SIZE: '50' } }))).to.deep.equal({
      host: 'db',
      timeout: 30_000,
      byPath: 30_000,
      again: 30_000,
      pageSize: 50,
      config: { DATABASE_URL: '[redacted]', TIMEOUT: 30_000 },
    });
  });

  for (const name of ['TIMEOUT', 'PAGE_SIZE']) {
    it(`stops at boot when ${name} is bad`, () => {
      const { status, stderr } = run(process.execPath, ['main.js'], { cwd, env: { [name]: 'much', NO_COLOR: '1' } });
      expect(status).to.equal(1);
      expect(stderr).to.match(RegExp(`${name} +is invalid`));
    });
  }

  it('would read a duration 1,000 times too long through validate', () => {
    const env = { DATABASE_URL: 'postgres://db/shop' };
    expect(succeed(process.execPath, ['by-validate.js'], { cwd, env })).to.equal('30000 30000000\n');
  });
});
