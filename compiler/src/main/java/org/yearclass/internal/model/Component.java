package org.yearclass.internal.model;

import java.util.List;
import org.yearclass.internal.text.Span;

/**
 * A named part of the objective.
 *
 * @param node its negative log density, after weighting
 * @param missing how many observations its {@code ~} lines skipped
 */
public record Component(
    String name,
    Span span,
    boolean prior,
    double weight,
    int node,
    List<Observation> observations,
    int missing) {}
