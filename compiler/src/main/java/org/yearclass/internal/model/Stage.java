package org.yearclass.internal.model;

/** What a model sees when it reads {@code phase}, {@code last_phase} and {@code sampling}. */
public record Stage(int phase, boolean last, boolean sampling) {}
