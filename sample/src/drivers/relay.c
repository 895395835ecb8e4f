#include "drivers/relay.h"

#include "board.h"

void relay_set(bool closed)
{
    board_pin(RELAY_PIN, closed);
}
