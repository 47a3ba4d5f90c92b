import { tryOrders } from './try-orders.js';

// The test that runs this one judges what is printed.
it('takes orders', tryOrders, 60_000);
