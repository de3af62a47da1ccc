import { toVariableName } from '../support/names.js';

// Lists, not patterns: compiling one would slow every start.

/** Secret also as the end of a longer word, as in BINDPW and ACCESSKEY. */
const ENDINGS = 'PASSWORD PASSWD PASSPHRASE PASSCODE PASS PWD PW SECRET TOKEN KEY CREDENTIAL CRED SALT'.split(' ');
const WORDS = ' PEPPER PAT PSK PIN MNEMONIC SEED WEBHOOK ';
/** Elsewhere these name a part of the app, as in AUTH_PROVIDER and COOKIE_DOMAIN. */
const LAST_WORDS = ' AUTH AUTHORIZATION BEARER JWT JWK COOKIE SIG SIGNATURE HMAC OTP PRIVATE LICENSE SK ';
const LOOKALIKES = ' BYPASS COMPASS MONKEY VALKEY HOTKEY TURKEY PUBKEY PUBLICKEY SITEKEY OLDPWD OAUTH ';
/** After a secret word, these tell about the secret, as in TOKEN_EXPIRES_IN. */
const FACTS =
  ' URL URI ENDPOINT HOST PORT PATH FILE DIR NAME PREFIX HEADER TYPE ALGORITHM METHOD MODE PROVIDER ISSUER AUDIENCE' +
  ' TTL EXPIRE EXPIRY EXPIRATION LIFETIME AGE TIMEOUT INTERVAL DURATION SECOND MINUTE HOUR DAY MS' +
  ' LENGTH SIZE LIMIT COUNT ROUND MIN MAX ENABLE ENABLED DISABLED REQUIRED ';
const PLAIN_KEYS = ' PUBLIC PUBLISHABLE SITE CACHE SORT PARTITION ROUTING ';
const SWITCHES = ' ENABLE DISABLE USE ALLOW SKIP SHOW MAX MIN ';

function isIn(list: string, word = ''): boolean {
  return list.includes(` ${word} `) || (word.endsWith('S') && list.includes(` ${word.slice(0, -1)} `));
}

function endsInSecret(word: string): boolean {
  return ENDINGS.some((ending) => word.endsWith(ending) || word.endsWith(`${ending}S`));
}

/** A name is secret when it has a secret word, and no later word makes it a fact about that secret. */
export function isSecretName(name: string): boolean {
  const words = toVariableName(name).match(/[A-Z]+/g) ?? [];
  let secret = false;
  for (const [index, word] of words.entries()) {
    const before = words[index - 1];
    if (isIn(LOOKALIKES, word) || (isIn(' KEY ', word) && isIn(PLAIN_KEYS, before))) continue;
    const isLast = index === words.length - 1;
    if (endsInSecret(word) || isIn(WORDS, word) || (isLast && (isIn(LAST_WORDS, word) || word.endsWith('AUTH')))) {
      secret = !isIn(SWITCHES, before) && !isIn(SWITCHES, words[0]);
    } else if (isIn(FACTS, word) && !(word === 'URL' && isIn(' WEBHOOK SECRET ', before))) secret = false;
  }
  return secret && name !== 'PWD';
}
