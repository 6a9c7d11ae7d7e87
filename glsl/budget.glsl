// Tells the host of a pixel that was left unfinished. The host turns the flag into an error, so no
// wrong picture is shown.

layout(set = 0, binding = 2) writeonly buffer Status {
    uint exhausted;
} status;

// Lavapipe gives all loops of a shader one budget of 65,535 iterations, and cuts them short in
// silence once it is spent. A last short loop shows whether it was.
void reportSpentBudget() {
    int trace = 0;
    for (int i = 0; i < boundOf(view.march.w); i++) { // The bound is 2, which the compiler cannot know.
        trace = 3 * trace + 1;
    }
    if (trace != 4 || refusals > 0) {
        status.exhausted = 1u;
    }
}
