import { forgetWarnings } from '../errors/warnings.js';
import { forgetSecrets } from '../secrecy/known-secrets.js';
import { restoreSettings } from '../settings/settings.js';
import { clearSecretCache } from '../sources/secret-file.js';

/** Restores the default settings, and forgets cached secret files, the secrets that `redact` masks, and past warnings. */
export function reset(): void {
  restoreSettings();
  forgetWarnings();
  clearSecretCache();
  forgetSecrets();
}
