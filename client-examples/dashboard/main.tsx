import { createRoot } from 'react-dom/client';
import { App } from './app.js';
import { Embed } from './embed.js';
import { IS_EMBED } from './state/page.js';
import './styles/base.css';
import './styles/controls.css';
import './styles/figures.css';
import './styles/tables.css';
import './styles/charts.css';
import './styles/world.css';
import './styles/share.css';
import './styles/import.css';

createRoot(document.getElementById('root')!).render(IS_EMBED ? <Embed /> : <App />);
