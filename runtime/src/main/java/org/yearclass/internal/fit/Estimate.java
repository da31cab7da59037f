package org.yearclass.internal.fit;

import org.yearclass.internal.model.Quantity;

/** The values and standard errors of one array, cell by cell. NaN marks what is not available. */
public record Estimate(Quantity quantity, Role role, double[] values, double[] errors) {
  /** Where an array was declared. */
  public enum Role {
    PARAMETER,
    REPORTED,
    FORECAST
  }
}
