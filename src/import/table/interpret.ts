// Decides what a figure is, from all that its headings, labels and titles and the user say of it.
import type { WarningCode } from '../../common/warning-codes.js';
import { labelColumn, type Layout, type TitleUnit } from '../layout/layout.js';
import { roleAdvice } from '../layout/synonyms.js';
import { quoted } from '../refusal.js';
import { type GivenLayout, QUANTITIES, type Quantity, type TableQuantity } from '../types.js';
import type { Facts } from '../vocabulary/facts.js';
import type { CountDate, YearLabel } from '../vocabulary/years.js';
import { isCount, isPeople, QUANTITY_NAMES } from './table.js';

export interface Interpreter {
  layout: Layout;
  given: GivenLayout;
  givenQuantity?: Quantity;
  remark(code: WarningCode, text: string): void;
  refuse(cause: string): Error;
}

/** A figure's own facts: those of its column, its row and the labels above it, without the titles. */
export interface Figure {
  facts: Facts;
  year: YearLabel;
  column: string;
  hasGivenQuantity: boolean;
  /** Its quantity comes from a label above it, so the block may hold several. */
  isLabelled: boolean;
}

const ON_DATE: Record<CountDate, TableQuantity> = {
  JANUARY: 'POPULATION',
  MID_YEAR: 'EXPOSURES',
  DECEMBER: 'POPULATION_AT_YEAR_END',
};
const DATE_NAMES: Record<CountDate, string> = {
  JANUARY: 'on 1 January',
  MID_YEAR: "at mid-year, or as the year's mean",
  DECEMBER: 'on 31 December',
};

const areAlike = (left: TableQuantity, right: TableQuantity): boolean =>
  (left === 'DEATHS') === (right === 'DEATHS') && isPeople(left) === isPeople(right);

const columnQuantities = ({ figures }: Layout): Set<TableQuantity> =>
  new Set(figures.flatMap(({ facts }) => facts.quantity ?? []));

function countDate({ facts, year }: Figure, { description }: Layout): CountDate | undefined {
  // R writes a year as its first day, also for a mean population.
  if (!facts.countedOn && description.facts.quantity === 'EXPOSURES') return 'MID_YEAR';
  if (year.countedOn === 'OTHER_DAY') return facts.countedOn;
  return facts.countedOn ?? year.countedOn ?? description.facts.countedOn;
}

/** The user may say what kind of population or of risk a table holds, but not that its deaths are exposures. */
function withGivenQuantity(
  figure: Figure,
  said: TableQuantity | undefined,
  context: Interpreter,
): TableQuantity | undefined {
  const { layout, givenQuantity: given } = context;
  if (!given || figure.hasGivenQuantity) return said;
  const own = figure.facts.quantity;
  const named = columnQuantities(layout);
  if (own && named.size !== 1) {
    if (named.size > 1 && !named.has(given) && !(named.has('UNDATED_POPULATION') && isPeople(given))) {
      throw context.refuse(
        `its quantity was given as ${given}, but its columns hold other things. Leave the quantity out.`,
      );
    }
    return own === 'UNDATED_POPULATION' && isPeople(given) ? given : own;
  }
  if (!said || areAlike(said, given)) return given;
  const clash = `the table says that it holds ${QUANTITY_NAMES[said]}, but its quantity was given as ${given}.`;
  if (own || layout.description.isHmd) throw context.refuse(clash);
  context.remark('QUANTITY_DOUBTFUL', `${clash} It was read as you gave it.`);
  return given;
}

export function quantityOf(figure: Figure, context: Interpreter): TableQuantity {
  const { layout } = context;
  const titled = layout.description.facts.quantity;
  const own = figure.facts.quantity;
  const said = own === 'UNDATED_POPULATION' && isPeople(titled) ? titled : (own ?? titled);
  const quantity = withGivenQuantity(figure, said, context);
  if (!quantity) {
    throw context.refuse(
      `the table does not say what its numbers are. Give its quantity (${QUANTITIES.join(', ')}), ` +
        'or name its columns deaths, exposure or rate.',
    );
  }
  const date = countDate(figure, layout);
  if (quantity === 'UNDATED_POPULATION') return date ? ON_DATE[date] : quantity;
  const wasGiven = figure.hasGivenQuantity || quantity === context.givenQuantity;
  // A heading such as 2020-01-01 may be no more than a way to write the year.
  const isStated =
    date !== undefined &&
    (said === 'UNDATED_POPULATION' || date !== figure.year.countedOn || quantity !== 'EXPOSURES');
  if (!isPeople(quantity) || !wasGiven || !isStated || ON_DATE[date] === quantity) return quantity;
  const clash = `the table says that its people were counted ${DATE_NAMES[date]}, but its quantity was given as ${quantity}.`;
  const followsTable = quantity !== 'EXPOSURES' && date !== 'MID_YEAR';
  context.remark(
    'QUANTITY_DOUBTFUL',
    `${clash} It was read as ${followsTable ? 'the table says' : 'you gave it'}.`,
  );
  return followsTable ? ON_DATE[date] : quantity;
}

const isNamed = ({ quantities }: TitleUnit, quantity: TableQuantity): boolean =>
  quantities.some((each) => each === quantity || (isPeople(each) && isPeople(quantity)));

function titleScale(
  figure: Figure,
  quantity: TableQuantity,
  { layout, refuse, remark }: Interpreter,
): number | undefined {
  const { labels, description, figures } = layout;
  const named = columnQuantities(layout);
  const isMixed = named.size > 1 || figure.isLabelled || labelColumn(labels, 'indicator') !== undefined;
  const units = description.units.filter(({ scale }) => scale > 1 === isCount(quantity));
  // The UN's World Population Prospects give every count in thousands, and do not say so.
  if (isCount(quantity) && labelColumn(labels, 'locationId') && labelColumn(labels, 'variant')) {
    remark('FIGURES_SCALED', 'the counts were read as thousands, as the UN gives them.');
    return 1000;
  }
  if (units.length === 0 || figures.some(({ facts }) => facts.scale)) return undefined;
  const own = units.find(
    (unit) => isNamed(unit, quantity) && (unit.quantities.length === 1 || !isCount(quantity)),
  );
  const unit = own ?? units[0];
  if (isCount(quantity) && !own && isMixed) {
    if (units.every(({ quantities }) => quantities.length === 1)) return undefined;
    throw refuse(
      `by its title ${quoted(unit.text)}, some counts are in thousands. Say which in their headings, as in "population (thousands)".`,
    );
  }
  if (!isCount(quantity) && !own) {
    // A life table's "per 100,000" is its radix.
    if ((description.isLifeTable && !unit.isAlone) || [...named].some(isCount)) return undefined;
    if (!unit.isAlone)
      throw refuse(
        `its title ${quoted(unit.text)} has a unit that may be that of the figures. Give the layout's scale: ${unit.scale} if it is, and else 1.`,
      );
  }
  remark(
    'FIGURES_SCALED',
    `the ${QUANTITY_NAMES[quantity]} were scaled to single persons, as the title ${quoted(unit.text)} asks.`,
  );
  return unit.scale;
}

/** The factor that turns a figure into single persons. */
export function scaleOf(figure: Figure, quantity: TableQuantity, context: Interpreter): number {
  const { given, layout, remark } = context;
  if (given.scale !== undefined) {
    if (given.scale !== 1)
      remark('FIGURES_SCALED', `every figure was multiplied by ${given.scale}, as the layout asks.`);
    return given.scale;
  }
  // Only their ratios are used.
  if (quantity === 'SURVIVORS') return 1;
  const scale = figure.facts.scale ?? layout.description.facts.scale;
  if (scale === undefined) return titleScale(figure, quantity, context) ?? 1;
  if (isCount(quantity) !== scale > 1) {
    throw context.refuse(
      `the unit of the column ${quoted(figure.column)} does not suit its ${QUANTITY_NAMES[quantity]}. Give the layout's scale, or leave the column out ${roleAdvice(figure.column, 'IGNORED')}.`,
    );
  }
  remark(
    'FIGURES_SCALED',
    `the ${QUANTITY_NAMES[quantity]} were scaled to single persons, as their heading or label asks.`,
  );
  return scale;
}

/** By how many years a period's figure is divided. A rate, or a mean over the period, is for one year already. */
export function yearsCovered(
  figure: Figure,
  quantity: TableQuantity,
  { layout, refuse }: Interpreter,
): number {
  const { period, isSplitYear } = figure.year;
  if (!period || !isCount(quantity)) return 1;
  const { facts, isAveraged } = layout.description;
  if (isAveraged && !isSplitYear) return 1;
  const isTitled =
    !figure.facts.quantity || (figure.facts.quantity === 'UNDATED_POPULATION' && quantity !== 'DEATHS');
  if ((figure.facts.countedOn ?? (isTitled ? facts.countedOn : undefined)) === 'MID_YEAR') return 1;
  const label = `${period.first}-${period.last}`;
  if (isSplitYear) {
    throw refuse(
      `${label.replace('-', '/')} may mean twelve months or two years, and its counts depend on which. Give it a synonym: ${period.last} or ${label}.`,
    );
  }
  if (quantity === 'DEATHS' || quantity === 'EXPOSURES') return period.length;
  throw refuse(
    `the population of the period ${label} may be a mean or a sum over its years. For a sum, give the quantity EXPOSURES. For a mean, call it "mean population".`,
  );
}
