#ifndef REGISTERS_H
#define REGISTERS_H

#define GPIO_OUT (*(volatile unsigned *)0x40020014)
#define ADC_DATA (*(volatile unsigned *)0x4001204c)
#define UART_DATA (*(volatile unsigned *)0x40011004)

#endif
