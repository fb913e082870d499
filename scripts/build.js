// `prepare`: everything that a package needs, also when npm runs it without the development tools.
import { buildTypes, prepareCheckout } from './lib/checkout.js';
import { isCheckout } from './lib/paths.js';

prepareCheckout();
if (isCheckout) buildTypes();
