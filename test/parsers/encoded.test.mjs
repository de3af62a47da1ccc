import { createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { createEnv, defineSchema, dump, InvalidValueError, nenv, parse } from 'envish';
import fc from 'fast-check';

describe('base64', () => {
  it('reads each alphabet, padded or not, wrapped or not, and writes it back', () => {
    fc.assert(
      fc.property(fc.uint8Array({ minLength: 8, maxLength: 200, size: 'max' }), (bytes) => {
        const [standard, urlSafe] = ['base64', 'base64url'].map((name) => Buffer.from(bytes).toString(name));
        const wrapped = ['\n', '\r\n', '\\n', ' '].map((joint) => standard.match(/.{1,76}/g).join(joint));
        for (const text of [standard, urlSafe, ...wrapped]) expect(parse(text, 'base64')).to.deep.equal(bytes);
        expect(dump(bytes, 'base64')).to.equal(standard);
      }),
    );
  });

  it('gives text with an encoding', () => {
    const spec = { as: 'base64', encoding: 'utf8' };
    expect(parse('Y2Fmw6k', spec)).to.equal('café');
    expect(dump('café', spec)).to.equal('Y2Fmw6k=');
    expect(dump('plum', spec)).to.equal('cGx1bQ==');
    expect(() => parse('/w==', spec)).to.throw(InvalidValueError, 'UTF-8');
  });

  it('refuses what Buffer would skip', () => {
    for (const text of ['not base64!', 'cGx1 bQ==', 'cGx1b', 'cGx1bQ=', 'a+b_', 'cA==cA=='])
      expect(() => parse(text, 'base64'), text).to.throw(InvalidValueError);
  });

  it('gives each read bytes of its own', () => {
    process.env.APP_A = 'AQI=';
    const [source, fallback] = [createEnv(), Uint8Array.of(1, 2)];
    const app = nenv('app', { a: 'base64' });
    const schema = defineSchema({ APP_A: 'base64', UNSET: { as: 'base64', default: fallback } });
    const reads = [
      () => source.base64('APP_A'),
      () => source.base64('UNSET', { default: fallback }),
      () => source.array('APP_A', { of: 'base64' })[0],
      () => app.a,
      () => schema.load().APP_A,
      () => schema.load().UNSET,
    ];
    for (const read of [...reads, ...reads]) {
      read().fill(0);
      expect([...read()], String(read)).to.deep.equal([1, 2]);
    }
  });
});

describe('pem', () => {
  const { privateKey, publicKey } = generateKeyPairSync('ec', {
    namedCurve: 'P-256',
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
    publicKeyEncoding: { type: 'spki', format: 'pem' },
  });

  it('restores the lines, however they were flattened', () => {
    for (const pem of [privateKey, publicKey + privateKey]) {
      const flattened = ['\r\n', '\\n', '\\\\n', ' ', ''].map((joint) => pem.replaceAll('\n', joint));
      for (const text of [pem, `"${pem}"`, ...flattened, btoa(pem), dump(pem, 'pem')])
        expect(parse(text, 'pem'), text).to.equal(pem);
    }
    expect(createPrivateKey(parse(privateKey.replaceAll('\n', ' '), 'pem')).asymmetricKeyType).to.equal('ec');
  });

  it('refuses a cut block, and shows none of it', () => {
    const lines = privateKey.trim().split('\n');
    for (const cut of [lines.slice(0, 1), lines.slice(0, -1), lines.slice(1), lines.toSpliced(2, 1)]) {
      expect(() => parse(cut.join('\n'), 'pem'))
        .to.throw(InvalidValueError, 'cut short')
        .with.property('message')
        .that.does.not.include(lines[1].slice(0, 20));
    }
  });

  it('hides a private key under any name, and shows a public one', () => {
    const config = defineSchema({ A: 'pem', B: 'pem' }).load({ from: { A: btoa(privateKey), B: publicKey } });
    expect(JSON.parse(JSON.stringify(config))).to.deep.equal({ A: '[redacted]', B: publicKey });
    expect(inspect(config)).not.to.include('PRIVATE');
  });

  it('shows a public key whose base64 ends like a password field', () => {
    const key = `-----BEGIN PUBLIC KEY-----
MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAEty5i/UsuNrDLhbVL95/24t1SmQ/h
tXXFwM4yJBNsENqq6+SokiBCsI0Zw6d+W2Ki/L9qv/y4Bqf/Dg9rtOwyPw==
-----END PUBLIC KEY-----
`;
    const config = defineSchema({ A: 'pem', B: 'string' }).load({ from: { A: key, B: `${key}pw=hunter22` } });
    expect(JSON.parse(JSON.stringify(config))).to.deep.equal({ A: key, B: '[redacted]' });
  });
});
