/* Runs an exported law as a controller on standard input: a line has the readings and then the setpoints, and the first also the inputs. */
#include <stdio.h>

#include "law.c"

int main(void) {
    law_state state;
    double given[law_READINGS + law_SETPOINTS];
    double inputs[law_INPUTS];
    for (int t = 0;; t++) {
        for (int i = 0; i < law_READINGS + law_SETPOINTS; i++) {
            if (scanf("%lf", &given[i]) != 1) return 0;
        }
        for (int j = 0; t == 0 && j < law_INPUTS; j++) {
            if (scanf("%lf", &inputs[j]) != 1) return 1;
        }
        if (t == 0) law_init(&state, given, given + law_READINGS, inputs);
        law_step(&state, given, given + law_READINGS, inputs);
        for (int j = 0; j < law_INPUTS; j++) printf("%.17g ", inputs[j]);
        printf("\n");
        fflush(stdout);
    }
}
