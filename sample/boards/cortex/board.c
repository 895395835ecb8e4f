#include "board.h"

#include "drivers/uart.h"

void uart_write(const char *text)
{
    while (*text)
        UART_DATA = *text++;
}

int board_sleep(milliseconds_t time)
{
    while (time--)
        __asm__("wfi");
    return 1;
}
