import { format } from 'date-fns/format';
import { parse } from 'date-fns/parse';

export const loadDateFormatter = (): typeof format => format;
export const loadDateParser = (): typeof parse => parse;
