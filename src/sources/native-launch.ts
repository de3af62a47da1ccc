import type { AddonLaunch } from '../host/host.js';

/** Past this many words, a call compares an entry faster. */
const MAX_WORDS = 24;
/** An address that `environ` never holds. */
const NOWHERE = -1n;

/** The 64-bit words of the launch block that a text rests on: one slot, and a range. */
export interface Proof {
  readonly slot: number;
  readonly from: number;
  readonly to: number;
}

/** Proves texts fresh with no call, while the environment is the one that the process was launched with. */
export interface Launch {
  /** The proof of what the addon last read for `id`. Any change that it finds in the block ends every proof. */
  prove(id: number): Proof | undefined;
  holds(proof: Proof): boolean;
}

// A closure, not a class: V8 compiles the address and the length of each constant array into `holds`.
export function launchOf(addon: AddonLaunch): Launch {
  const environ = new BigInt64Array(addon.environ);
  const address = BigInt64Array.of(addon.address);
  const block = new BigInt64Array(addon.block);
  const copy = new BigInt64Array(addon.copy);
  return {
    prove(id) {
      const offsets = address[0] === NOWHERE ? undefined : addon.locate(id);
      if (offsets === undefined) {
        address[0] = NOWHERE;
        return undefined;
      }
      const proof = { slot: offsets[0] >> 3, from: offsets[1] >> 3, to: (offsets[2] + 7) >> 3 };
      return proof.to - proof.from <= MAX_WORDS ? proof : undefined;
    },
    holds({ slot, from, to }) {
      // Some programs clear the environment by emptying its first slot.
      if (environ[0] !== address[0] || block[0] !== copy[0] || block[slot] !== copy[slot]) return false;
      for (let word = from; word < to; word++) if (block[word] !== copy[word]) return false;
      return true;
    },
  };
}
