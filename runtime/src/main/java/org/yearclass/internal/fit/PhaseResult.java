package org.yearclass.internal.fit;

/** How one phase of a fit ended. */
public record PhaseResult(
    int number,
    int parameters,
    double objective,
    double maxGradient,
    int evaluations,
    int hessians) {}
