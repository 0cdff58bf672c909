import type { WarningCode } from '../common/warning-codes.js';
import { firstFew, type Warning } from '../mortality/warnings.js';

const byText = (left: string, right: string): number => Number(left > right) - Number(left < right);

/** Gathers warnings, so that one remark about many files or populations is made once. */
export class Notes {
  private readonly remarks = new Map<string, { code: WarningCode; remark: string; subjects: Set<string> }>();

  add(code: WarningCode, subject: string, remark: string): void {
    const key = `${code} ${remark}`;
    const entry = this.remarks.get(key) ?? { code, remark, subjects: new Set() };
    this.remarks.set(key, entry);
    entry.subjects.add(subject);
  }

  include(other: Notes): void {
    for (const { code, remark, subjects } of other.remarks.values()) {
      for (const subject of subjects) this.add(code, subject, remark);
    }
  }

  /** Sorted, so that they do not depend on the order of the files. */
  warnings(): Warning[] {
    return [...this.remarks.values()]
      .map(({ code, remark, subjects }) => ({
        code,
        message: `${firstFew([...subjects].sort())}: ${remark}`,
      }))
      .sort((left, right) => byText(left.code, right.code) || byText(left.message, right.message));
  }
}
