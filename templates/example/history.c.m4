m4_dnl example.c, for a stepper with a history.
m4_dnl   T_name, T_NAME
/* Solves the model over its own interval, and prints the states at eleven times. The history gets
 * more memory whenever it is full. Build it with: cc -O2 *.c -lm */
#include <stdio.h>
#include <stdlib.h>

#include "T_name.h"

typedef struct {
    void *memory;
    size_t steps;
} history_room;

static smith_status grow(history_room *room, smith_stepper *s)
{
    room->steps = 2 * room->steps + 100;
    const size_t bytes = T_NAME«»_HISTORY_BYTES(room->steps);
    void *more = malloc(bytes);
    if (more == NULL)
        return SMITH_SMALL_WORKSPACE;
    const smith_status status = T_name«»_use_history(s, more, bytes, 0);
    free(room->memory);
    room->memory = more;
    return status;
}

int main(void)
{
    static unsigned char workspace[T_NAME«»_WORKSPACE_BYTES];
    static smith_real y[T_NAME«»_STATES];
    const smith_real start = T_NAME«»_T_START, end = T_NAME«»_T_END;
    const smith_options options = {.rtol = (smith_real)1e-4, .atol = (smith_real)1e-10};
    history_room room = {NULL, 0};
    smith_stepper s;
    smith_driver driver;
    smith_status status = T_name«»_init(&s, workspace, sizeof workspace, NULL, start, NULL);
    if (status == SMITH_OK)
        status = smith_driver_init(&driver, &s, &options, end);
    for (int row = 0; status == SMITH_OK && row <= 10;) {
        const smith_real t = row < 10 ? start + (end - start) * (smith_real)row / 10 : end;
        status = smith_driver_sample(&driver, t, y);
        if (status == SMITH_HISTORY_FULL) {
            status = grow(&room, &s);
        } else if (status == SMITH_OK) {
            printf("%g", (double)t);
            for (size_t i = 0; i < s.size; i++)
                printf(",%g", (double)y[i]);
            printf("\n");
            row++;
        }
    }
    free(room.memory);
    if (status != SMITH_OK)
        fprintf(stderr, "%s\n", smith_message(status));
    return status != SMITH_OK;
}
