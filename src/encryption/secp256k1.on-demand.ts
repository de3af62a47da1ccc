// The curve in JavaScript, for what node:crypto lacks: Bun has no secp256k1, and no runtime gives a whole shared point.
import { getPublicKey, getSharedSecret, utils } from '@noble/secp256k1';

export function randomPrivateKey(): Uint8Array {
  return utils.randomSecretKey();
}

export function publicPoint(privateKey: Uint8Array, isCompressed: boolean): Uint8Array {
  return getPublicKey(privateKey, isCompressed);
}

/** The uncompressed point. Throws if `publicKey` is not on the curve. */
export function sharedPoint(privateKey: Uint8Array, publicKey: Uint8Array): Uint8Array {
  return getSharedSecret(privateKey, publicKey, false);
}
