import { FieldResolver, Resolver, Root } from 'type-graphql';
import { type Severity, severityOf } from '../src/common/warning-codes.js';
import type { Warning } from '../src/mortality/warnings.js';
import { WarningType } from '../schema/data.js';
import { SeverityEnum } from '../schema/enums.js';
import { about } from '../schema/words.js';

@Resolver(() => WarningType)
export class WarningResolver {
  @FieldResolver(() => SeverityEnum, about('How far it bears on the result. Each code has one severity.'))
  severity(@Root() { code }: Warning): Severity {
    return severityOf(code);
  }
}
