#ifndef CORE_LOG_H
#define CORE_LOG_H

#include "config.h"

#ifdef LOG_TO_UART
#include "drivers/uart.h"
#define LOG(text) uart_write(text)
#else
#include <stdio.h>
#define LOG(text) puts(text)
#endif

#endif
