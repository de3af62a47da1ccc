// Compiled, never run.
import { createSecrets, defineSchema, redact } from 'envish';

const streamWrite: (line: string) => string = redact;
streamWrite('a line');
redact({ port: 1 }).port satisfies number;
redact(new TypeError('a')) satisfies TypeError;
// @ts-expect-error -- the copy has the argument's type
redact({ port: 1 }).port satisfies string;

createSecrets(undefined, { cache: true, cacheTtl: 1000, secretsDir: new URL('file:///run/secrets') });
createSecrets({}, { secretsDir: process.env.CREDENTIALS_DIRECTORY }).fetch('A') satisfies string;
[{ A: 'a' }].map(createSecrets)[0]?.fetch('A') satisfies string | undefined;
// @ts-expect-error -- milliseconds
createSecrets({}, { cacheTtl: '1s' });

defineSchema({ API_KEY: 'string' }).load({ conceal: true, secretsDir: '/run/secrets' }).API_KEY satisfies string;
