import { createApp } from 'vue';
import { FONT } from '../figures/marks/pen';
import App from './App.vue';
import { refreshHistory } from './state/history';
import { complain } from './state/notices';
import './styles/tokens.css';
import './styles/base.css';

// A canvas does not wait for its font.
await Promise.all([document.fonts.load(`12px "${FONT}"`), refreshHistory()]);

const app = createApp(App);
// A handler's failure is the user's to see, so handlers need no catch of their own.
app.config.errorHandler = complain;
app.mount('#app');
