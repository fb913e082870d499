import { createApp } from 'vue';
import { FONT } from '../figures/marks/pen';
import App from './App.vue';
import { bridge } from './state/bridge';
import { refreshHistory } from './state/history';
import { complain, notify } from './state/notices';
import { openDocuments } from './state/undoing';
import './styles/tokens.css';
import './styles/base.css';

bridge.on('notice', notify);
openDocuments();

// A canvas does not wait for its font.
await Promise.all([document.fonts.load(`12px "${FONT}"`), refreshHistory()]);

const app = createApp(App);
// A handler's failure is the user's to see, so handlers need no catch of their own.
app.config.errorHandler = complain;
app.mount('#app');
