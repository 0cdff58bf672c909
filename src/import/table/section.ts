// The labels between a block's rows, such as a sex or a year, which hold for the rows below them.
import { labelFacts } from '../layout/labels-between.js';
import { meaningOf, synonymAdvice } from '../layout/synonyms.js';
import { quoted } from '../refusal.js';
import { isTotal } from '../vocabulary/ages.js';
import { type Facts, mergeFacts } from '../vocabulary/facts.js';
import type { Interpreter } from './interpret.js';

export class Section {
  /** What the labels have said so far. */
  facts: Facts = {};
  /** A line above the first figures that was not understood. It matters if later figures have a label. */
  unexplained?: string;

  constructor(
    private readonly context: Interpreter,
    /** The block's rows of figures so far. */
    private readonly progress: { rowsUsed: number; rowsSkipped: number },
  ) {}

  columnsGive(fact: 'age' | 'sex' | 'year'): boolean {
    const { labels, figures } = this.context.layout;
    return labels.some(({ role }) => role === fact) || figures.some(({ facts }) => facts[fact]);
  }

  /** "Total" stands for all ages, both sexes or all years, whichever the other labels give. */
  private totalFacts(): Facts {
    if (!this.columnsGive('age')) return { skipped: 'TOTAL' };
    if (!this.columnsGive('sex') && (this.facts.sex || this.progress.rowsUsed === 0)) return { sex: 'TOTAL' };
    return this.progress.rowsUsed === 0 ? {} : { skipped: 'TOTAL' };
  }

  private unknownLabel(text: string): Error {
    return this.context.refuse(
      `${quoted(text)} stands among the figures, and is not understood. ${synonymAdvice(text, 'female')} If it is a remark, remove the line.`,
    );
  }

  readLabel(text: string): void {
    const { synonyms } = this.context.layout;
    const facts = isTotal(meaningOf(text, synonyms)) ? this.totalFacts() : labelFacts(text, synonyms);
    const isFirst = this.progress.rowsUsed + this.progress.rowsSkipped === 0;
    if (!facts) {
      if (!isFirst) throw this.unknownLabel(text);
      return void (this.unexplained = text);
    }
    const isNew = (['sex', 'quantity', 'country'] as const).some((fact) => facts[fact] && !this.facts[fact]);
    if (this.unexplained && !isFirst && isNew) throw this.unknownLabel(this.unexplained);
    const { skipped, scale, countedOn, ...lasting } = this.facts;
    // A total over ages goes on through the sexes below it. A new quantity has its own unit and date.
    const staysSkipped = !this.columnsGive('age') && !facts.age;
    this.facts = mergeFacts(
      lasting,
      facts.quantity ? {} : { scale, countedOn },
      staysSkipped ? { skipped } : {},
      facts,
    );
  }
}
