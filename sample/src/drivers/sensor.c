#include "drivers/sensor.h"

#include "board.h"

temperature_t sensor_read(void)
{
    return (temperature_t)(board_adc() * 500 / 4096);
}
