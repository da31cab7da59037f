package org.yearclass.internal.model;

import java.util.List;

/**
 * What a model's {@code forecast} blocks report.
 *
 * @param randoms the graph's inputs that take uniform random numbers
 */
public record Forecast(List<Quantity> reported, int[] randoms) {}
