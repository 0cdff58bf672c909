import { CompareView } from './compare.js';
import { DataView } from './data.js';
import { ForecastView } from './forecast.js';
import { LifeTableView } from './life-table.js';
import { ModelView } from './model.js';
import { ValidateView } from './validate.js';
import { WorldView } from './world.js';

/** The views that only read, and whose figures may therefore be embedded. */
export const FIGURE_VIEWS = {
  forecast: { title: 'Forecast', View: ForecastView },
  world: { title: 'World', View: WorldView },
  data: { title: 'Data', View: DataView },
  model: { title: 'Model', View: ModelView },
  compare: { title: 'Compare', View: CompareView },
  validate: { title: 'Validate', View: ValidateView },
  'life-table': { title: 'Life table', View: LifeTableView },
};
