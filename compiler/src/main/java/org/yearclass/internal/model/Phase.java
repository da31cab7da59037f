package org.yearclass.internal.model;

/**
 * One step of a fit, which stops at a largest gradient of {@code tolerance} or when out of turns.
 */
public record Phase(int number, double tolerance, int evaluations) {}
