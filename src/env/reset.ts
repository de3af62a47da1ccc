import { forgetWarnings } from '../errors/warnings.js';
import { restoreSettings } from '../settings/settings.js';
import { clearSecretCache } from '../sources/secret-file.js';

/** Restores the default settings, and forgets cached secret files and which warnings were given. */
export function reset(): void {
  restoreSettings();
  forgetWarnings();
  clearSecretCache();
}
