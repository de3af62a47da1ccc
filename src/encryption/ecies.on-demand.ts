// dotenvx's format: `encrypted:`, then in base64 a one-time public key, a nonce, a tag, and AES-256-GCM ciphertext.
import { publicPoint, randomPrivateKey, sharedPoint } from './secp256k1.on-demand.js';

export interface PrivateKey {
  /** Compressed, in hexadecimal, as a .env file holds it. */
  readonly publicKey: string;
  /** Gives `undefined` if the text is damaged, or was encrypted for another key. */
  decrypt(ciphertext: string): string | undefined;
}

const PREFIX = 'encrypted:';
const CURVE = 'secp256k1';
const CIPHER = 'aes-256-gcm';
const [POINT_END, NONCE_END, TAG_END] = [65, 81, 97];

const crypto = (): typeof import('node:crypto') => process.getBuiltinModule('node:crypto');

function aesKey(oneTimeKey: Uint8Array, shared: Uint8Array): Buffer {
  return Buffer.from(crypto().hkdfSync('sha256', Buffer.concat([oneTimeKey, shared]), '', '', 32));
}

/** A public key, and a function that gives the candidates for the point that it shares with another key. */
type KeyAgreement = [publicKey: Uint8Array, sharedPoints: (other: Uint8Array) => Uint8Array[]];

function keyAgreement(privateKey: Buffer): KeyAgreement {
  const { createECDH, ECDH, getCurves } = crypto();
  if (!getCurves().includes(CURVE)) return [publicPoint(privateKey, true), (other) => [sharedPoint(privateKey, other)]];
  const ecdh = createECDH(CURVE);
  ecdh.setPrivateKey(privateKey);
  // node:crypto is faster, but gives only the point's x. Two points have that x, and the GCM tag tells which is right.
  const pointsWith = (x: Buffer): Buffer[] =>
    [2, 3].map((parity) => ECDH.convertKey(Buffer.concat([Buffer.of(parity), x]), CURVE) as Buffer);
  return [ecdh.getPublicKey(null, 'compressed'), (other) => pointsWith(ecdh.computeSecret(other))];
}

/** The libraries throw on a key that is off the curve and on a wrong tag. Callers only need to know that they did. */
function orUndefined<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

function decryptWith(shared: Uint8Array, bytes: Buffer): string {
  const key = aesKey(bytes.subarray(0, POINT_END), shared);
  const decipher = crypto().createDecipheriv(CIPHER, key, bytes.subarray(POINT_END, NONCE_END), { authTagLength: 16 });
  decipher.setAuthTag(bytes.subarray(NONCE_END, TAG_END));
  return Buffer.concat([decipher.update(bytes.subarray(TAG_END)), decipher.final()]).toString();
}

/** Gives `undefined` if the text is not a private key. */
export function parsePrivateKey(hex: string): PrivateKey | undefined {
  const agreement = /^[\da-f]{64}$/i.test(hex) && orUndefined(() => keyAgreement(Buffer.from(hex, 'hex')));
  if (!agreement) return undefined;
  const [publicKey, sharedPoints] = agreement;
  return {
    publicKey: Buffer.from(publicKey).toString('hex'),
    decrypt(ciphertext) {
      const base64 = ciphertext.slice(PREFIX.length);
      const bytes = Buffer.from(base64, 'base64');
      // Buffer stops at the padding, and would drop a line that was joined to this one.
      if (!/^[A-Za-z\d+/]+={0,2}$/.test(base64) || bytes.length < TAG_END) return undefined;
      for (const shared of orUndefined(() => sharedPoints(bytes.subarray(0, POINT_END))) ?? []) {
        const text = orUndefined(() => decryptWith(shared, bytes));
        if (text !== undefined) return text;
      }
      return undefined;
    },
  };
}

export function generatePrivateKey(): string {
  return Buffer.from(randomPrivateKey()).toString('hex');
}

/** Gives `undefined` if `publicKey` is not a public key. */
export function encrypt(text: string, publicKey: string): string | undefined {
  const privateKey = randomPrivateKey();
  const isHex = /^(?:[\da-f]{66}|[\da-f]{130})$/i.test(publicKey);
  const shared = isHex && orUndefined(() => sharedPoint(privateKey, Buffer.from(publicKey, 'hex')));
  if (!shared) return undefined;
  const oneTimeKey = publicPoint(privateKey, false);
  const nonce = crypto().randomBytes(NONCE_END - POINT_END);
  const cipher = crypto().createCipheriv(CIPHER, aesKey(oneTimeKey, shared), nonce);
  const encrypted = Buffer.concat([cipher.update(text, 'utf8'), cipher.final()]);
  return PREFIX + Buffer.concat([oneTimeKey, nonce, cipher.getAuthTag(), encrypted]).toString('base64');
}
