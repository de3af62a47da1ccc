import { expect } from 'chai';
import { createEnv, InvalidValueError, parse } from 'envish';
import fc from 'fast-check';
import { thrownBy } from '../support/outcomes.mjs';

const MISREAD = {
  'postgres://app:2024#cd@db/shop': 'Percent-encode',
  'postgres://app:/Xk9@db/shop': 'Percent-encode',
  'postgres://app:p@ss#1@db/shop': 'Percent-encode',
  'postgres://app:12?x=1@db/shop': 'Percent-encode',
  'redis://ab/cd@cache': 'Percent-encode',
  'https://me:12/x@api.example.test/v1': 'Percent-encode',
  'https://${API_HOST}/v1': 'placeholder',
  'https://$(API_HOST)/v1': 'placeholder',
  'https://{API_HOST}/v1': 'placeholder',
  'postgres://app:${PW}@db/shop': 'placeholder',
  'https://api.example.test/v1 # staging': 'comment',
  'https://a.test/,https://b.test/': 'two URLs',
  'https://a.test/ https://b.test/': 'two URLs',
  'https://a.test,b.test/': 'one host',
  'https:///v1': 'one host',
  'http://010.1/': 'IPv4',
  'amqp://app:12/x@mq:5672': 'Percent-encode',
  'postgres://{{user}}:pw@db/shop': 'placeholder',
  'postgres://app:${PW:-x}@db/shop': 'placeholder',
  'https://a.test\\@b.test/': 'backslash',
  'localhost:5432': 'scheme',
  '/api': 'scheme',
};
const ORDINARY = [
  'https://h/@scope/p',
  'https://{s}.tile.example.test/a.png',
  'https://h/lib@1.2.3',
  'https://h:8443/lib@1.2.3',
  'https://h/?user=me@corp',
  'https://h/login?next=https://other.test/',
  'postgres://app:p%23x@db/shop',
  'postgres://db:5432/shop?user=me@corp',
  'mongodb://u:p@db:10255/?ssl=true&appName=@acct@',
  'postgres://db:5432/shop?sslrootcert=/app/@certs/ca.pem&host=/opt/postgresql@14/run',
  'http://api:3000/find?email=me@corp.test',
  'otpauth://totp/Shop:me@example.test?issuer=Shop',
];
/** Well-formed text that may be a mistake, with its host and words of the warning. */
const SUSPICIOUS = {
  'amqp://h/user@vhost': ['h', 'an @ after its host'],
  'amqp://app:pw@mq:5672/user@example.test?heartbeat=30': ['mq', 'an @ after its host'],
  'postgres://db:5432/me@corp': ['db', 'an @ after its host'],
  'http://api:3000/me@example.test': ['api', 'an @ after its host'],
  'http://0:8080': ['0.0.0.0', 'IPv4'],
  'http://127.1': ['127.0.0.1', 'IPv4'],
  'ws://0x7f.1/': ['127.0.0.1', 'IPv4'],
  'postgres://app:a$(b)c@db/shop': ['db', 'placeholder'],
  'postgres://app:{{b}}c@db/shop': ['db', 'placeholder'],
  'postgres://app:a${b}@db/shop': ['db', 'placeholder'],
  'mysql://app:50%off@db/shop': ['db', '%25'],
  'redis://:100%@cache': ['cache', '%25'],
  'https://me:a%ffb@api.test': ['api.test', '%25'],
  'postgres://app:hunter2\u200b@db/shop': ['db', 'invisible character'],
  'https://api.test/v1\u200b': ['api.test', 'invisible character'],
  'mongodb://db/shop?appName=5%': ['db', '%25'],
};
const CONNECTIONS = [
  'https://api.example',
  'mongodb://a:27017,b:27017/shop?replicaSet=rs0',
  'mongodb://[::1]:1,[::2]:2/shop',
  'mongodb://%2Ftmp%2Fmongodb-27017.sock/shop',
  'postgres://app:pw@/shop?host=/cloudsql/p:r:i',
  '/var/run/postgresql',
  '/tmp/redis.sock?db=2',
  'file:./dev.db',
  'jdbc:postgresql://db:5432/shop',
  'sqlserver://db:1433;database=shop;password=a@b#c',
];

describe('url and urlString', () => {
  it('say what is wrong with text that is no URL, and show no password in it', () => {
    const hints = {
      'postgres//app:hunter2@db/shop': 'Start it with a scheme',
      'postgres;//app:hunter2@db/shop': 'Start it with a scheme',
      'scott/hunter2@db:1521/shop': 'Start it with a scheme',
      'Server=db;Password=hunter2': "use the type 'string'",
      'postgres://app:hunter2@:5432/shop': 'host',
    };
    for (const as of ['url', 'urlString']) {
      for (const [text, hint] of Object.entries(hints)) {
        expect(thrownBy(() => parse(text, as)).message, text)
          .to.include(hint)
          .and.not.include('hunter2');
      }
    }
  });

  for (const as of ['url', 'urlString']) {
    it(`refuse, as ${as}, text that would be misread`, () => {
      for (const [text, cause] of Object.entries(MISREAD))
        expect(() => parse(text, as), text).to.throw(InvalidValueError, cause);
    });

    it(`take, as ${as}, well-formed text that may be a mistake, with a warning`, () => {
      for (const [text, [host, words]] of Object.entries(SUSPICIOUS)) {
        const warnings = [];
        const env = createEnv({ A: text }, { onWarning: ({ message }) => warnings.push(message) });
        expect(new URL(env[as]('A', { default: 'https://wrong.test' })).hostname, text).to.equal(host);
        expect(warnings.join(), text).to.include(words);
      }
    });

    it(`take, as ${as}, an @ or a second URL that belongs there`, () => {
      for (const text of ORDINARY) expect(String(parse(text, as))).to.equal(text);
    });
  }

  // A plain URL skips the checks for mistakes. With its scheme in capitals it is not plain, and goes through them all.
  it('judge a plain URL as they do when its scheme is in capitals', () => {
    const schemes = fc.constantFrom('https', 'redis', 'postgres', 'file');
    const pieces = fc.constantFrom(...'db b.c undefined 0x7f 1 010 . : :80 @ u:p@ / // ? = & # %'.split(' '));
    function verdict(text, as) {
      const messages = [];
      const env = createEnv({ A: text }, { onWarning: ({ hint }) => messages.push(hint) });
      try {
        env[as]('A', { required: true });
      } catch (error) {
        messages.push('refused', error.issues[0].hint);
      }
      return messages;
    }
    fc.assert(
      fc.property(schemes, fc.string({ unit: pieces, minLength: 1, maxLength: 5 }), (scheme, rest) => {
        for (const as of ['url', 'urlString']) {
          expect(verdict(`${scheme}://${rest}`, as)).to.deep.equal(verdict(`${scheme.toUpperCase()}://${rest}`, as));
        }
      }),
      { numRuns: 1500 },
    );
  });

  it('give a connection string as it was typed', () => {
    for (const text of CONNECTIONS) expect(parse(`"${text}"\n`, 'connectionString')).to.equal(text);
    expect(() => parse('mysql://a,b/c', { as: 'urlString', protocols: ['postgres'] })).to.throw('scheme is postgres');
    expect(() => parse('mongodb://a:1,b:99999/c', 'urlString')).to.throw(InvalidValueError);
  });

  it('find the true host, or refuse without the password, whatever it holds', () => {
    const noise = fc.string({ unit: fc.constantFrom(...'19aZ#/?@:+=.%$'), maxLength: 6 });
    fc.assert(
      fc.property(noise, noise, (before, after) => {
        const text = `postgres://app:${before}777${after}@db/shop`;
        if (URL.canParse(text) && new URL(text).host === 'db' && new URL(text).pathname === '/shop') return;
        for (const as of ['url', 'urlString']) expect(thrownBy(() => parse(text, as)).message).not.to.include('777');
      }),
      { numRuns: 2000 },
    );
  });
});
