import '@nestjs/core';
import { tryOrders } from './try-orders.js';

void tryOrders();
