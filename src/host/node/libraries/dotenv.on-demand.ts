import { parse } from 'dotenv';

export const loadDotenv = (): { parse: typeof parse } => ({ parse });
