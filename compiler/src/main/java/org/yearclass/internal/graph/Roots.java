package org.yearclass.internal.graph;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.exception.TooManyEvaluationsException;

/** Roots and maxima of a function of one variable on an interval, to full precision. */
public final class Roots {
  private static final int GRID = 32;
  private static final int MOST_EVALUATIONS = 400;

  /** A crossing that leaves more than this share of the function's size is a jump or a pole. */
  private static final double LARGEST_REMAINDER = 1e-6;

  /** How far inside the range to look when the function is not finite at an end. */
  private static final double NUDGE = 1e-12;

  private Roots() {}

  /** A root, or NaN. If the ends do not bracket one, the lowest crossing on a grid is taken. */
  public static double root(DoubleUnaryOperator f, double low, double high) {
    double root = onGrid(f, low, high, 1);
    return Double.isNaN(root) ? onGrid(f, low, high, GRID) : root;
  }

  private static double onGrid(DoubleUnaryOperator f, double low, double high, int steps) {
    double left = low;
    double atLeft = Double.NaN;
    for (int i = 0; i <= steps; i++) {
      double right = gridPoint(low, high, i, steps);
      double atRight = f.applyAsDouble(right);
      if (!Double.isFinite(atRight) && (i == 0 || i == steps)) {
        right += (i == 0 ? NUDGE : -NUDGE) * (high - low);
        atRight = f.applyAsDouble(right);
      }
      if (atRight == 0) {
        return right;
      } else if (Math.signum(atLeft) * Math.signum(atRight) < 0) {
        double root = crossing(f, left, right);
        double size = Math.max(Math.abs(atLeft), Math.abs(atRight));
        if (!Double.isNaN(root) && Math.abs(f.applyAsDouble(root)) < LARGEST_REMAINDER * size) {
          return root;
        }
      }
      left = right;
      atLeft = atRight;
    }
    return Double.NaN;
  }

  private static double gridPoint(double low, double high, int i, int steps) {
    return i == steps ? high : low + (high - low) * i / steps;
  }

  private static double crossing(DoubleUnaryOperator f, double left, double right) {
    try {
      return new BrentSolver(0x1p-52, 1e-30 * (right - left), 0)
          .solve(MOST_EVALUATIONS, f::applyAsDouble, left, right);
    } catch (TooManyEvaluationsException | MathIllegalArgumentException e) {
      return Double.NaN;
    }
  }

  /** The highest point of a grid, refined to where the slope is zero unless it is an end. */
  static double maximum(DoubleUnaryOperator f, DoubleUnaryOperator slope, double low, double high) {
    int best = -1;
    double highest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i <= GRID; i++) {
      double height = f.applyAsDouble(gridPoint(low, high, i, GRID));
      if (height > highest) {
        highest = height;
        best = i;
      }
    }
    if (best < 0) {
      return Double.NaN;
    }
    double peak = gridPoint(low, high, best, GRID);
    double rising = slope.applyAsDouble(peak);
    if (rising == 0 || best == 0 && rising < 0 || best == GRID && rising > 0) {
      return peak;
    }
    double beside = gridPoint(low, high, rising < 0 || best == GRID ? best - 1 : best + 1, GRID);
    // The neighbour is lower, but may lie on a flat stretch or past a dip: close in until the
    // slopes bracket the top.
    for (int i = 0; i < MOST_EVALUATIONS && peak != beside; i++) {
      double towards = Math.signum(beside - peak);
      if (slope.applyAsDouble(peak) * towards > 0 && slope.applyAsDouble(beside) * towards < 0) {
        // A top with a corner has no implicit derivative, and is refused as a jump in the slope.
        return onGrid(slope, Math.min(peak, beside), Math.max(peak, beside), 1);
      }
      double middle = (peak + beside) / 2;
      double height = f.applyAsDouble(middle);
      if (height >= highest && slope.applyAsDouble(middle) * towards > 0) {
        peak = middle;
        highest = height;
      } else {
        beside = middle;
      }
    }
    return Double.NaN;
  }
}
