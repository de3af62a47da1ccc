import { pad } from './calendar.js';
import { MONTHS } from './directives.js';

/** Only those in which the order of day and month is beyond warning. */
const SPELLINGS = [
  /^(?<year>\d{4})\/(?<month>\d\d?)\/(?<day>\d\d?)\b/,
  /^(?<day>\d\d?)(?:st|nd|rd|th)?[ -]+(?<month>[a-z]{3,9})\.?,?[ -]+(?<year>\d{4})\b(?:,(?= ))?/i,
  /^(?<month>[a-z]{3,9})\.? +(?<day>\d\d?)(?:st|nd|rd|th)?,? +(?<year>\d{4})\b(?:,(?= ))?/i,
];

/** Text that starts with `2024/01/31`, `31 Jan 2024` or `Jan 31, 2024`, with that date as YYYY-MM-DD. */
export function withIsoDate(text: string): string {
  const match = SPELLINGS.map((spelling) => spelling.exec(text)).find(Boolean);
  if (!match) return text;
  const { year, month = '', day } = match.groups!;
  const number = Number(month) || MONTHS.findIndex((name) => name.toLowerCase().startsWith(month.toLowerCase())) + 1;
  return `${year}-${pad(number)}-${pad(Number(day))}${text.slice(match[0].length)}`;
}
