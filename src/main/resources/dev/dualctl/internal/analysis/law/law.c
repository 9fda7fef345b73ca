/*
 * The control law that dualctl had learnt after ${steps} steps. It is C99, allocates nothing and learns no more.
 *
 * Call ${name}_init once, with the plant at rest, and then ${name}_step ${period}.
 *
 *   readings:  ${reading names}
 *   setpoints: ${setpoint names}
 *   inputs:    ${input names}
 *
 * Each input is kept within its range and its rate, and nothing winds up there. No limit of a reading is kept.
 */
#include <math.h>

enum { ${name}_READINGS = ${readings}, ${name}_SETPOINTS = ${setpoints}, ${name}_INPUTS = ${inputs}, ${name}_ORDER = ${order} };

/* The signals are the readings, the setpoints, a 1, the inputs, and the state. */
enum {
    ${name}_FIRST_INPUT = ${name}_READINGS + ${name}_SETPOINTS + 1,
    ${name}_FIRST_STATE = ${name}_FIRST_INPUT + ${name}_INPUTS,
    ${name}_SIGNALS = ${name}_FIRST_STATE + ${name}_ORDER
};

typedef struct {
    double signals[${name}_SIGNALS];
} ${name}_state;

void ${name}_init(${name}_state *state, const double readings[], const double setpoints[], const double inputs[]);
int ${name}_step(${name}_state *state, const double readings[], const double setpoints[], double inputs[]);

static const double ${name}_output[${name}_INPUTS][${name}_SIGNALS] = {
${output}
};

static const double ${name}_next[${name}_ORDER][${name}_SIGNALS] = {
${next}
};

static const double ${name}_rest[${name}_ORDER][${name}_FIRST_STATE] = {
${rest}
};

/* Each input's least, its most, and the most that it may change in a step. */
static const double ${name}_limits[${name}_INPUTS][3] = {
${limits}
};

static double ${name}_dot(const double weights[], const double signals[], int count) {
    double sum = 0;
    for (int k = 0; k < count; k++) sum += weights[k] * signals[k];
    return sum;
}

static double ${name}_clamp(double value, double least, double most) {
    return value < least ? least : value > most ? most : value;
}

static void ${name}_read(${name}_state *state, const double readings[], const double setpoints[]) {
    for (int i = 0; i < ${name}_READINGS; i++) state->signals[i] = readings[i];
    for (int i = 0; i < ${name}_SETPOINTS; i++) state->signals[${name}_READINGS + i] = setpoints[i];
    state->signals[${name}_FIRST_INPUT - 1] = 1;
}

/* Begins from the present readings and inputs, which must be finite. Call it again to take over from manual control. */
void ${name}_init(${name}_state *state, const double readings[], const double setpoints[], const double inputs[]) {
    ${name}_read(state, readings, setpoints);
    for (int j = 0; j < ${name}_INPUTS; j++) state->signals[${name}_FIRST_INPUT + j] = inputs[j];
    for (int k = 0; k < ${name}_ORDER; k++) {
        state->signals[${name}_FIRST_STATE + k] = ${name}_dot(${name}_rest[k], state->signals, ${name}_FIRST_STATE);
    }
}

/* Sets the inputs and returns 0. If a reading or a setpoint is not finite, it repeats the last inputs and returns -1. */
int ${name}_step(${name}_state *state, const double readings[], const double setpoints[], double inputs[]) {
    double *sent = state->signals + ${name}_FIRST_INPUT;
    double wanted[${name}_INPUTS];
    double next[${name}_ORDER];
    int sound = 1;
    ${name}_read(state, readings, setpoints);
    for (int j = 0; j < ${name}_INPUTS; j++) {
        wanted[j] = ${name}_dot(${name}_output[j], state->signals, ${name}_SIGNALS);
        sound = sound && isfinite(wanted[j]);
        inputs[j] = sent[j];
    }
    if (!sound) return -1;
    for (int j = 0; j < ${name}_INPUTS; j++) {
        const double *limits = ${name}_limits[j];
        double within = ${name}_clamp(wanted[j], limits[0], limits[1]);
        inputs[j] = sent[j] = ${name}_clamp(within, sent[j] - limits[2], sent[j] + limits[2]);
    }
    for (int k = 0; k < ${name}_ORDER; k++) next[k] = ${name}_dot(${name}_next[k], state->signals, ${name}_SIGNALS);
    for (int k = 0; k < ${name}_ORDER; k++) state->signals[${name}_FIRST_STATE + k] = next[k];
    return 0;
}
