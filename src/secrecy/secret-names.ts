import { toVariableName } from '../support/names.js';

// The words are in lists and sets, because compiling a long pattern would slow every start.
function setOf(words: string): ReadonlySet<string> {
  return new Set(words.split(' '));
}

/** Secret anywhere in a word, as in SECRETVALUE and DBPASSPROD. */
const FRAGMENTS = ['PASS', 'SECRET', 'TOKEN', 'CREDENTIAL', 'PRIVATE', 'APIKEY'];
/** Secret at the end of a word, as in BINDPW and ACCESSKEY. */
const ENDINGS = ['PSWD', 'PSW', 'PWD', 'PW', 'KEY', 'KEYID', 'CRED', 'SALT'];
const WORDS = setOf('PEPPER PAT PSK PIN MNEMONIC SEED_PHRASE ACCESS_CODE AUTH_CODE API_HASH WEBHOOK_URL');
/** Secret only as the last word. Elsewhere they name a part of the app, as in AUTH_PROVIDER and COOKIE_DOMAIN. */
const LAST_WORDS = setOf('AUTH AUTHORIZATION BEARER JWT JWK COOKIE SIG SIGNATURE HMAC OTP SEED IV LICENSE WEBHOOK');
const LOOKALIKES = setOf(
  'BYPASS BYPASSED COMPASS OVERPASS PASSED PASSES PASSING PASSIVE PASSPORT PASSENGER PASSTHROUGH PASSTHRU PASS_THROUGH' +
    ' PASSWORDLESS SECRETARY TOKENIZE TOKENIZER TOKENIZATION PRIVATELINK OLDPWD OAUTH' +
    ' MONKEY DONKEY HOCKEY TURKEY VALKEY HOTKEY PUBKEY SITEKEY PUBLIC_KEY PUBLISHABLE_KEY SITE_KEY CACHE_KEY PREFIX_KEY' +
    ' SORT_KEY PARTITION_KEY ROUTING_KEY SHARD_KEY FOREIGN_KEY MAX_TOKEN' +
    ' EMPTY_PASSWORD SHOW_PASSWORD ALLOW_CREDENTIAL USE_CREDENTIAL',
);
/** After PRIVATE, these mean "not public", as in PRIVATE_NETWORK. */
const NOT_PUBLIC = setOf('NETWORK SUBNET IP ADDRESS ADDRESSE DNS HOSTNAME ZONE BUCKET REPO BETA');
/** At the end, these say how long, how many or whether: TOKEN_TIME is a time, and TOKEN_TIME_TRACKER is a token. */
const MEASURES = setOf(
  'TTL TIME EXPIRE EXPIRY EXPIRATION LIFETIME AGE TIMEOUT INTERVAL DURATION SECONDS MINUTES HOURS DAYS' +
    ' LENGTH SIZE LIMIT COUNT ROUNDS ITERATIONS MIN MAX ENABLE ENABLED DISABLED REQUIRED POLICY ALGORITHM ALG ALGO',
);
/** These may follow a measure, as in TOKEN_EXPIRES_IN and TOKEN_TTL_MS. */
const UNITS = setOf('IN AT AFTER MS MILLI MILLISECOND SEC S SECOND MINUTE HOUR DAY BYTE BIT');
/** These say where or what kind, but only at the end: TLS_KEY_FILE is a path, and TLS_KEY_FILE_CONTENT is the key. */
const DESCRIPTIONS = setOf(
  'HOST PORT DOMAIN REGION PATH FILE FILENAME DIR NAME PREFIX HEADER' +
    ' TYPE METHOD MODE PROVIDER ISSUER AUDIENCE SCOPE',
);
/** These are ignored, as in TOKEN_URL_PROD and API_KEY_V2. */
const QUALIFIERS = setOf('V PROD PRODUCTION STAGING DEV DEVELOPMENT TEST LOCAL DEFAULT OVERRIDE');
const SWITCHES = setOf('ENABLE DISABLE USE ALLOW SKIP SHOW');
const FEATURES = setOf('CHECK VALIDATION VERIFICATION AUTH AUTHENTICATION LOGIN RESET REFRESH ROTATION CACHE');
const URL_WORDS = setOf('URL URI ENDPOINT');
const HIDDEN_PLACES = setOf('PATH HEADER');

function singularOf(word: string): string {
  return word.endsWith('S') ? word.slice(0, -1) : word;
}

/** A word counts in the plural too. */
function isIn(words: ReadonlySet<string>, word = ''): boolean {
  return words.has(word) || words.has(singularOf(word));
}

function isSecretWord(word: string): boolean {
  if (FRAGMENTS.some((fragment) => word.includes(fragment))) return true;
  const singular = singularOf(word);
  return isIn(WORDS, word) || ENDINGS.some((ending) => singular.endsWith(ending));
}

/** Whether the words after a secret word make the name a fact about that secret. */
function describesSecret(words: readonly string[], index: number): boolean {
  const after = words.slice(index + 1);
  const last = after.at(-1) ?? '';
  if (after.includes('FOR') || last === 'VALUE') return false;
  // What follows MIN, MAX or PER says what is counted, as in PASSWORD_MAX_ATTEMPTS and TOKEN_LIMIT_PER_USER.
  const isMeasure = (word: string, at: number): boolean =>
    isIn(MEASURES, word) &&
    (/^M(?:IN|AX)$/.test(word) || after[at + 1] === 'PER' || isIn(UNITS, after[at + 1] ?? 'IN'));
  if (after.some(isMeasure) && last !== 'TIMES') return true;
  // DISABLE_TOKEN_LOGIN and SKIP_TOKEN_CHECK are switches, but SKIP_AUTH_TOKEN may be the token that skips.
  if (last && isIn(SWITCHES, words[0]) && (words[0]!.endsWith('ABLE') || isIn(FEATURES, last))) return true;
  // TOKEN_URL is where tokens come from, but SECRET_DATABASE_URL and PRIVATE_RPC_URL are secret themselves.
  if (isIn(URL_WORDS, last)) return !words.includes('SECRET') && !words.includes('PRIVATE');
  // JWT_SECRET_PATH names a file, but SECRET_ADMIN_PATH and SECRET_HEADER may be what must not be known.
  if (index === 0 && words[0] === 'SECRET' && isIn(HIDDEN_PLACES, last)) return false;
  return isIn(DESCRIPTIONS, last);
}

/** A name is secret when it has a secret word, and the words after the last such word do not describe that secret. */
export function isSecretName(name: string): boolean {
  const words = (toVariableName(name).match(/[A-Z]+/g) ?? ([] as string[])).filter((word) => !isIn(QUALIFIERS, word));
  for (let index = words.length - 1; index >= 0; index--) {
    const [before, word, next] = [words[index - 1], words[index]!, words[index + 1]];
    const pair = `${before}_${word}`;
    const isSwitch = isIn(SWITCHES, words[0]) || isIn(SWITCHES, before);
    const isLastWord = !next && !isSwitch && (isIn(LAST_WORDS, word) || word.endsWith('AUTH'));
    if (!isLastWord && !isSecretWord(word) && !isIn(WORDS, pair)) continue;
    if ([word, pair, `${word}_${next}`].some((each) => isIn(LOOKALIKES, each))) continue;
    if (word === 'PRIVATE' ? isSwitch || isIn(NOT_PUBLIC, next) : word === 'TOKENS' && words.includes('MAX')) continue;
    return name !== 'PWD' && !describesSecret(words, index);
  }
  return false;
}

let secretWord: RegExp | undefined;

/** A prefilter for a long text. If it gives false, no name in the text is secret. */
export function mayHoldSecretName(text: string): boolean {
  if (!secretWord) {
    const words = [...WORDS, ...LAST_WORDS].map((word) => word.split('_')[0]!);
    secretWord = new RegExp([...FRAGMENTS, ...ENDINGS, ...words].join('|'), 'i');
  }
  return secretWord.test(text);
}
