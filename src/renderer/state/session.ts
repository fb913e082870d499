// What the main process said at the start.
import { reactive } from 'vue';
import { ask } from './bridge';

export const session = reactive(await ask('session'));
