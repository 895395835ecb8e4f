#ifndef DRIVERS_UART_H
#define DRIVERS_UART_H

#include "board.h"

void uart_write(const char *text);

#endif
