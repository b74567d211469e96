import { catchScans, signInByBadge } from './scanner.js';

catchScans(signInByBadge);
