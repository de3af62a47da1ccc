import { createJiti } from 'jiti';

export const loadJiti = (): { createJiti: typeof createJiti } => ({ createJiti });
