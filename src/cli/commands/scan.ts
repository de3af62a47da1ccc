import type { Command } from 'commander';

export function addScan(program: Command): void {
  void program;
}
