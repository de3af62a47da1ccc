import { generateKeyPairSync } from 'node:crypto';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { createEnv, defineSchema } from 'envish';
import { thrownBy } from '../support/outcomes.mjs';

const words = (text) => text.trim().split(/\s+/);

const SECRET_NAMES = words(`
  API_KEY SECRET_KEY_BASE GH_TOKEN DB_PASSWORD db_pass MYSQL_PWD apiKey LDAP_BIND_PW BINDPW REDIS_AUTH MASTERAUTH
  HASH_SALT COOKIE_SALT S3_ACCESSKEY GITHUB_PAT AUTHORIZATION PGPASSWORD REDIS_REQUIREPASS API_KEY_2 PASSWORD1 APP_KEYS
  AWS_ACCESS_KEY_ID ERLANG_COOKIE SLACK_WEBHOOK_URL KEY_FILE_PASSPHRASE PASSWORD_RESET_SECRET MAX_BOT_TOKEN
  NEXT_PUBLIC_API_SECRET jwt.signing-key VPN_PSK ACCESS_CODE DB_PSWD DB_PSW APIKEYPROD DB_PASSWORT
  PRIVATE_RPC_URL GCP_PRIVATE_JSON SECRETVALUE CREDENTIALSJSON SECRET_URI SECRET_DATABASE_URL SKIP_AUTH_TOKEN TOKENVALUE
  DBPASSPROD ENABLE_SECRET ALLOW_API_KEYS TLS_KEY_FILE_CONTENT API_KEY_HEADER_VALUE PASSWORD_FOR_HOST SKIP_TOKEN_ADMIN
  API_KEY_PRIVATE_NETWORK SECRET_PATH_SEGMENT DOTENV_PRIVATE_KEY_PRODUCTION PRIVATE_RPC_ENDPOINT SECRET_ADMIN_PATH
  TOKEN_TIME_TRACKER API_KEY_RATE_LIMIT_BYPASS API_KEY_NY_TIMES KEY_POLICY_SERVICE PRIVATE_LINK`);
const PLAIN_NAMES = words(`
  MAX_TOKENS MAX_OUTPUT_TOKENS BYPASS_CACHE JWT_TOKEN_EXPIRES_IN OIDC_TOKEN_ENDPOINT CACHE_KEY_PREFIX PUBLIC_KEY
  JWT_PUBLIC_KEY MONKEY PWD OLDPWD KEYCLOAK_REALM VALKEY_DB AUTH_PROVIDER COOKIE_DOMAIN PASSWORD_MIN_LENGTH TLS_KEY_FILE
  SALT_ROUNDS DISABLE_AUTH ALLOW_EMPTY_PASSWORD PRIVATE_NETWORK PASSPORT_STRATEGY TOKENIZER tokenTtl AUTHOR PATH
  PASSWORDLESS CACHE_PREFIX_KEY ID_TOKEN_SIGNED_ALG OAUTH_TOKEN_URL TOKEN_URL_PROD CORS_ALLOW_CREDENTIALS FTP_PASSIVE
  SKIP_TOKEN_CHECK ENABLE_PASSWORD_SIGNUP RAILWAY_PRIVATE_DOMAIN PRIVATE_IP TOKEN_TTL_MS DOTENV_PUBLIC_KEY_PRODUCTION
  PASSWORD_MAX_ATTEMPTS TOKEN_LIMIT_PER_USER TOKEN_EXPIRY_IN_SECONDS JWT_SECRET_PATH SECRET_KEY_PATH SECRET_NAME`);

const { privateKey, publicKey } = generateKeyPairSync('ed25519', {
  privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
  publicKeyEncoding: { type: 'spki', format: 'pem' },
});

const WHOLLY_SECRET = [
  'Accept=json,Authorization=Bearer hunter2',
  'x-api-key: hunter2',
  'Bearer hunter2',
  'sk-proj-hunter2hunter2',
  'Token hunter2hunter2',
  '--port 6379 --requirepass hunter2',
  'Basic dXNlcjpodW50ZXIy',
  privateKey,
  privateKey.replaceAll('\n', '\\n'),
  ...['', ' ', '  '].map((shift) => btoa(shift + privateKey)),
  'eyJhbGciOiJub25lIn0.eyJzdWIiOiIxIn0.c2ln',
  'https://hooks.slack.com/services/T0/B0/hunter2',
  'https://discord.com/api/webhooks/123/hunter2',
  'https://chat.example.test/hooks/abcdefghijklmnopqrstuvwxyz',
  ...words('auth sig token X-Amz-Signature api-key').map((name) => `https://a.test/b?c=1&${name}=hunter2`),
  'Server=db;Uid=sa;Pwd=hunter2',
  'password:12345',
  '{"password":"hunter2"',
];
const WITH_URL_PASSWORD = ['sqlserver://db:1433;user=sa;password=hunter2', 'jdbc:mysql://db/shop?password=hunter2'];
const PARTLY_SECRET = {
  'pg://me:hunter2@db/shop': 'pg://[redacted]@db/shop',
  'pg://me:h@un/ter2@db': 'pg://[redacted]@db',
  'pg://me:2024#cd@db': 'pg://[redacted]@db',
  'pg://me:/Xk9@db': 'pg://[redacted]@db',
  'http://me:2024/cd@10.0.0.1:3128': 'http://[redacted]@10.0.0.1:3128',
  'pg://corp/me:hunter2@db': 'pg://[redacted]@db',
  'https://x-access-token:hunter2@git.test/a': 'https://[redacted]@git.test/a',
  'mongodb://me:hunter2@a:1,b:2/db?authSource=admin': 'mongodb://[redacted]@a:1,b:2/db?authSource=admin',
  'jdbc:mysql://me:hunter2@db/shop': 'jdbc:mysql://[redacted]@db/shop',
  'jdbc:oracle:thin:me/hunter2@db:1521/shop': '[redacted]@db:1521/shop',
  'https://a.test,redis://:hunter2@b': 'https://a.test,redis://[redacted]@b',
  'app/hunter22@db:1521/shop': '[redacted]@db:1521/shop',
  'app/hunter22@//10.0.0.7/shop': '[redacted]@//10.0.0.7/shop',
  'app/hunter22@10.0.0.7': '[redacted]@10.0.0.7',
  'app/hun/ter22@db:1521/shop': '[redacted]@db:1521/shop',
  'app[proxy]/hunter22@db/shop': '[redacted]@db/shop',
  'shop-app/hunter22@1db:1521/shop': '[redacted]@1db:1521/shop',
  'oracle://app/hunter22@db/shop': 'oracle://[redacted]@db/shop',
  'userid=app/hunter22@ORCL': 'userid=[redacted]@ORCL',
  'app/"hun@ter/2"@ORCL': '[redacted]@ORCL',
  'sqlplus C##app/hunter22@(DESCRIPTION=(HOST=db))': 'sqlplus [redacted]@(DESCRIPTION=(HOST=db))',
  'me:hunter2@tcp(db)/shop': '[redacted]@tcp(db)/shop',
  'pg://me:777://x@db': 'pg://[redacted]@db',
  'pg://me:777/a://x@db': 'pg://[redacted]@db',
  'pg://me:777?=@db': 'pg://[redacted]@db',
  'pg://me:777?a=b@db/shop': 'pg://[redacted]@db/shop',
  'redis://a:6379,redis://:hunter2@b': 'redis://a:6379,redis://[redacted]@b',
  'pg://me:hunter2': 'pg://[redacted]',
  'redis://:9hunter2': 'redis://[redacted]',
};
const PLAIN_TEXTS = [
  ...words(`
    http://keycloak:8080 redis://valkey:6379 http://auth:8080 auth:8080,token:9000 https://cdn.example.test/lib@1.2.3/a.js
    https://h/@scope/p http://registry:4873/@scope/p http://localhost:8080/lib@next https://h?user=me@corp
    pg://db:5432/shop?user=me@corp http://a:80/b:c http://[::1]:80 mongodb://a:1,b:2/db "http://a:80" http://a:\${PORT}
    mailto:me@a.test ghcr.io/org/auth:1.2 node:22@sha256:ab12 jdbc:oracle:thin:@db:1521/shop app:token:
    actions/checkout@v4 owner/repo@main scope/pkg@1.2.3 library/node@sha256:ab12 git@git.test:owner/repo.git
    https://a.test?max_tokens=5&keyword=b images/logo@2x.png openai/gpt-4@2024-05-13`),
  'Basic plan',
  'Token exchange',
  'Shop <no-reply@example.test>',
  publicKey,
];

function shown(text, spec = {}) {
  const schema = defineSchema({ A: { trim: false, ...spec } });
  const { A } = JSON.parse(JSON.stringify(schema.load({ from: { A: text } })));
  expect(schema.explain({ from: { A: text } })[0].value).to.equal(A);
  return A;
}

describe('what is secret', () => {
  it('follows from the words of a name, unless the spec says otherwise', () => {
    const isHidden = (name, secret) =>
      !thrownBy(() => createEnv({ [name]: 'hunter2' }).parse(name, { as: 'port', secret })).message.includes('hunter2');
    expect(SECRET_NAMES.filter((name) => !isHidden(name))).to.deep.equal([]);
    expect(PLAIN_NAMES.filter((name) => isHidden(name))).to.deep.equal([]);
    expect(isHidden('API_KEY', false), 'with secret: false').to.equal(false);
    expect(isHidden('MONKEY', true), 'with secret: true').to.equal(true);
  });

  it('follows from the text, under any name', () => {
    for (const text of [...WHOLLY_SECRET, ...WITH_URL_PASSWORD]) expect(shown(text), text).to.equal('[redacted]');
    for (const [text, masked] of Object.entries(PARTLY_SECRET)) expect(shown(text)).to.equal(masked);
    for (const text of PLAIN_TEXTS) expect(shown(text)).to.equal(text);
  });

  it("is only a URL's credentials, with secret: false", () => {
    const spec = { secret: false };
    for (const text of [...WHOLLY_SECRET, ...PLAIN_TEXTS]) expect(shown(text, spec)).to.equal(text);
    for (const text of WITH_URL_PASSWORD) expect(shown(text, spec)).to.equal('[redacted]');
    for (const [text, masked] of Object.entries(PARTLY_SECRET)) expect(shown(text, spec)).to.equal(masked);
    const config = defineSchema({ A: { as: 'json', ...spec } }).load({ from: { A: '{"key":["a","pg://u:p@h"]}' } });
    expect(JSON.stringify(config)).to.equal('{"A":{"key":["a","pg://[redacted]@h"]}}');
    const failed = thrownBy(() => createEnv({ A: 'key=value' }).parse('A', { as: 'port', ...spec }));
    expect(failed.message).to.include('key=value');
  });

  it('includes a private key that a type has decoded', () => {
    const specs = { A: 'pem', B: 'base64', C: { as: 'base64', encoding: 'utf8' }, D: 'base64' };
    const key = btoa(privateKey);
    const config = defineSchema(specs).load({ from: { A: key, B: key, C: key, D: 'AQI=' } });
    expect(inspect(config, { breakLength: Infinity })).to.equal(
      "{ A: '[redacted]', B: '[redacted]', C: '[redacted]', D: Uint8Array(2) [ 1, 2 ] }",
    );
  });
});
