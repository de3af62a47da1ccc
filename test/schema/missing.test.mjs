import { inspect } from 'node:util';
import { expect } from 'chai';
import { defineSchema, MissingVariableError, ValidationError } from 'envish';
import * as v from 'valibot';
import { z } from 'zod';
import { codesOf, thrownBy } from '../support/outcomes.mjs';

const quiet = { onWarning: () => {} };

describe("allowMissing: 'until-read'", () => {
  const specs = {
    TOKEN: 'string',
    NAME: 'string',
    PORT: { as: 'port', default: 80 },
    NOTE: { required: false },
    HEADER: { default: (config) => `Bearer ${config.TOKEN}` },
  };
  const load = (options, from = { NAME: 'shop' }) =>
    defineSchema(specs, options).load({ from, allowMissing: 'until-read', ...quiet });

  it('loads, and throws when a missing value is read', () => {
    const config = load();
    expect({ ...config }).to.deep.equal({ NAME: 'shop', PORT: 80, NOTE: undefined });
    expect(() => config.TOKEN).to.throw(MissingVariableError, /^TOKEN is not set.*until-read/);
    expect(() => config.HEADER).to.throw(MissingVariableError, 'HEADER');
  });

  it('can still be printed and cloned', () => {
    expect(inspect(load())).to.include('shop');
    expect(JSON.parse(JSON.stringify(load()))).to.deep.equal({ NAME: 'shop', PORT: 80 });
    expect(structuredClone(load()).PORT).to.equal(80);
  });

  it('still refuses invalid text', () => expect(() => load({}, { PORT: 'http' })).to.throw(ValidationError, 'PORT'));

  it('is chosen by ENVISH_ALLOW_MISSING too, also for a lazy config and a section', () => {
    const schema = defineSchema({ db: defineSchema({ url: 'string' }) });
    const config = schema.lazy({ from: { ENVISH_ALLOW_MISSING: 'until-read' }, ...quiet });
    expect(() => config.db.url).to.throw(MissingVariableError, 'DB_URL');
  });

  it('throws for each value that was derived from a missing one, and gives the others', () => {
    const derive = ({ TOKEN, NAME }) => ({ url: `pg://${TOKEN}`, isOpen: !TOKEN, same: TOKEN, title: `${NAME}!` });
    const config = load({ derive });
    for (const key of ['url', 'isOpen', 'same']) expect(() => config[key], key).to.throw(MissingVariableError, 'TOKEN');
    expect(config.title).to.equal('shop!');
  });

  it('throws for any derived name if derive itself failed on a missing value', () => {
    const config = load({ derive: ({ TOKEN }) => ({ size: TOKEN.length }) });
    expect(() => config.size).to.throw(MissingVariableError, 'TOKEN');
  });
});

describe('derive under allowMissing: true', () => {
  it('drops only what was made from a missing value', () => {
    const derive = ({ DB, PORT, EVENT }) => ({
      url: `pg://${DB}x`,
      next: PORT + 1,
      event: EVENT,
      literal: 'undefined behaviour',
      fallback: DB ?? 'NaNoWriMo',
    });
    const schema = defineSchema({ DB: 'string', PORT: 'port', EVENT: 'string' }, { derive });
    expect({ ...schema.load({ from: { EVENT: 'NaNoWriMo' }, allowMissing: true, ...quiet }) }).to.deep.include({
      url: undefined,
      next: undefined,
      event: 'NaNoWriMo',
      literal: 'undefined behaviour',
      fallback: 'NaNoWriMo',
    });
  });
});

describe('validatorDefaults', () => {
  const specs = {
    PORT: z.coerce.number().default(3000),
    NOTE: z.string().optional(),
    LEVEL: v.optional(v.picklist(['info', 'debug']), 'info'),
    OWN: { as: z.string().default('zod'), default: 'envish' },
    URL: z.url(),
  };

  it("applies a validator's default and optional(), after envish's own default", () => {
    const schema = defineSchema(specs, { validatorDefaults: true });
    const config = schema.load({ from: { URL: 'https://a.example', PORT: '' } });
    expect({ ...config }).to.deep.equal({
      PORT: 3000,
      NOTE: undefined,
      LEVEL: 'info',
      OWN: 'envish',
      URL: 'https://a.example',
    });
    expect(codesOf(schema.check({ from: {} }))).to.deep.equal(['URL missing']);
  });

  it('shows in the description of each variable', () => {
    const [port, note, , , url] = defineSchema(specs, { validatorDefaults: true }).variables;
    expect(port).to.include({ required: false, default: '3000' });
    expect(note).to.include({ required: false, default: undefined });
    expect(url).to.include({ required: true });
  });

  it('is overridden by required: true and by enableDefaults: false', () => {
    const required = defineSchema({ A: { as: specs.PORT, required: true } }, { validatorDefaults: true });
    expect(codesOf(required.check({ from: {} }))).to.deep.equal(['A missing']);
    const strict = defineSchema({ A: specs.PORT }, { validatorDefaults: true, enableDefaults: false });
    expect(codesOf(strict.check({ from: {} }))).to.deep.equal(['A missing']);
  });

  it('is named in the error when it would have helped', () => {
    const { issues } = thrownBy(() => defineSchema(specs).load({ from: {} }));
    const named = issues.filter(({ hint }) => hint.includes('validatorDefaults')).map(({ variable }) => variable);
    expect(named).to.deep.equal(['PORT', 'NOTE', 'LEVEL']);
  });
});
