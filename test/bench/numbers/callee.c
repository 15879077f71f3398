/* These do next to nothing, so that the call is what is measured. */
long mix(long state, int next) { return (state ^ next) + 1; }
double halfway(double from, double to) { return (from + to) / 2; }
