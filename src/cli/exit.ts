export const EXIT_BAD_CONFIG = 1;
export const EXIT_USAGE = 2;
