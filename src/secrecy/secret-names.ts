import { toVariableName } from '../support/names.js';

// Lists, not patterns: compiling a long pattern would slow every start.

/** Secret also as the end of a longer word, as in BINDPW and ACCESSKEY. */
const ENDINGS =
  'PASSWORD PASSWD PASSPHRASE PASSCODE PASS PSWD PSW PWD PW SECRET TOKEN KEY KEYID CREDENTIAL CRED SALT'.split(' ');
/** Secret also as the start of a longer word, as in APIKEYPROD. */
const STARTS = ['PASSWOR', 'APIKEY', 'SECRETKEY', 'PRIVATEKEY'];
const WORDS = ' PEPPER PAT PSK PIN MNEMONIC SEED_PHRASE ACCESS_CODE AUTH_CODE API_HASH WEBHOOK_URL SECRET_URL ';
/** Elsewhere these name a part of the app, as in AUTH_PROVIDER and COOKIE_DOMAIN. */
const LAST_WORDS = ' AUTHORIZATION BEARER JWT JWK COOKIE SIG SIGNATURE HMAC OTP SEED IV PRIVATE LICENSE WEBHOOK ';
const LOOKALIKES =
  ' BYPASS COMPASS MONKEY DONKEY HOCKEY TURKEY VALKEY HOTKEY OVERPASS OLDPWD OAUTH PASSWORDLESS PUBKEY SITEKEY' +
  ' PUBLIC_KEY PUBLISHABLE_KEY SITE_KEY CACHE_KEY SORT_KEY PARTITION_KEY ROUTING_KEY MAX_TOKEN ';
/** After a secret word, these tell about the secret, as in TOKEN_EXPIRES_IN. */
const FACTS =
  ' URL URI ENDPOINT HOST PORT DOMAIN REGION PATH FILE FILENAME DIR NAME PREFIX HEADER' +
  ' TYPE ALGORITHM METHOD MODE POLICY PROVIDER ISSUER AUDIENCE SCOPE' +
  ' TTL TIME EXPIRE EXPIRY EXPIRATION LIFETIME AGE TIMEOUT INTERVAL DURATION SECONDS MINUTES HOURS DAYS' +
  ' LENGTH SIZE LIMIT COUNT ROUNDS ITERATIONS MIN MAX ENABLE ENABLED DISABLED REQUIRED ';
const SWITCHES = ' ENABLE DISABLE USE ALLOW SKIP SHOW ';

function isIn(list: string, word = ''): boolean {
  return list.includes(` ${word} `) || (word.endsWith('S') && list.includes(` ${word.slice(0, -1)} `));
}

function isSecretWord(word: string, isLast: boolean): boolean {
  if (isLast && (isIn(LAST_WORDS, word) || word.endsWith('AUTH'))) return true;
  if (STARTS.some((start) => word.startsWith(start))) return true;
  return isIn(WORDS, word) || ENDINGS.some((ending) => word.endsWith(ending) || word.endsWith(`${ending}S`));
}

/** A name is secret when it has a secret word, and no later word makes it a fact about that secret. */
export function isSecretName(name: string): boolean {
  const words = toVariableName(name).match(/[A-Z]+/g) ?? ([] as string[]);
  const countsTokens = words.includes('MAX');
  let secret = false;
  for (const [index, word] of words.entries()) {
    const before = words[index - 1];
    const pair = `${before}_${word}`;
    if (isIn(LOOKALIKES, word) || isIn(LOOKALIKES, pair) || (countsTokens && word === 'TOKENS')) continue;
    if (isSecretWord(word, index === words.length - 1) || isIn(WORDS, pair)) {
      secret = !isIn(SWITCHES, before) && !isIn(SWITCHES, words[0]);
    } else if (isIn(FACTS, word)) secret = false;
  }
  return secret && name !== 'PWD';
}
