// The JavaScript half of native/launch_block.h. docs/reference/reader.md explains why comparing words is a proof.
import type { AddonLaunchBlock } from '../host/host.js';

/** The addon compares a longer entry faster than JavaScript does. */
const MAX_WORDS = 24;
/** An address that `environ` never holds. */
const NO_ADDRESS = -1n;

/** Where a variable is in the launch block, in 64-bit words: its slot in the table, and the range of its entry. */
export interface Location {
  readonly slot: number;
  readonly from: number;
  readonly to: number;
}

/** Proves that a variable is unchanged with no call of the addon, while the environment is as it was at launch. */
export interface LaunchBlock {
  /** Locates the variable that the addon watches as `id`. If the addon finds any change, every location becomes invalid. */
  locate(id: number): Location | undefined;
  isUnchanged(location: Location): boolean;
}

// This is a closure and not a class, because V8 then compiles each array's address and length into `isUnchanged`.
export function openLaunchBlock(addon: AddonLaunchBlock): LaunchBlock {
  const environ = new BigInt64Array(addon.environ);
  const address = BigInt64Array.of(addon.address);
  const block = new BigInt64Array(addon.block);
  const copy = new BigInt64Array(addon.copy);
  return {
    locate(id) {
      const offsets = address[0] === NO_ADDRESS ? undefined : addon.locate(id);
      if (offsets === undefined) {
        address[0] = NO_ADDRESS;
        return undefined;
      }
      const location = { slot: offsets[0] >> 3, from: offsets[1] >> 3, to: (offsets[2] + 7) >> 3 };
      return location.to - location.from <= MAX_WORDS ? location : undefined;
    },
    isUnchanged({ slot, from, to }) {
      // The first slot is compared too, because some programs clear the environment by emptying it.
      if (environ[0] !== address[0] || block[0] !== copy[0] || block[slot] !== copy[slot]) return false;
      for (let word = from; word < to; word++) if (block[word] !== copy[word]) return false;
      return true;
    },
  };
}
