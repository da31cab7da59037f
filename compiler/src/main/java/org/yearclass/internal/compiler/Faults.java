package org.yearclass.internal.compiler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.yearclass.internal.model.Quantity;
import org.yearclass.internal.text.Diagnostic;

/**
 * Errors held back in the cells of arrays. Whole arrays are computed at once, but a cell that a
 * {@code ~} skips or an {@code if} rules out must not count as evaluated. So a bad read yields a
 * fault, which flows on like a NaN and becomes an error only where its value is needed.
 */
final class Faults {
  /** Marks a missing cell in stored data. Reading it yields a fault that says where it was read. */
  static final int MISSING = Quantity.OPEN + 1;

  private record Fault(boolean missing, Supplier<Diagnostic> problem, Trail trail) {}

  private final Lowering lowering;
  private final List<Fault> all = new ArrayList<>();

  Faults(Lowering lowering) {
    this.lowering = lowering;
  }

  int error(Supplier<Diagnostic> problem) {
    return add(new Fault(false, problem, lowering.trail));
  }

  int missing(Supplier<Diagnostic> problem) {
    return add(new Fault(true, problem, lowering.trail));
  }

  private int add(Fault fault) {
    all.add(fault);
    return -all.size();
  }

  boolean isMissing(int cell) {
    return cell == MISSING || cell < 0 && cell != Quantity.OPEN && all.get(-cell - 1).missing();
  }

  /** The fault of an operation on these cells, or 0. A missing operand outranks other faults. */
  int among(int[] cells) {
    int found = 0;
    for (int cell : cells) {
      if (cell < 0 && (found == 0 || isMissing(cell) && !isMissing(found))) {
        found = cell;
      }
    }
    return found;
  }

  /** The fault of a reduction, or 0. It counts as missing only if every one of its cells is. */
  int ofWhole(int[] cells) {
    int found = among(cells);
    if (found == 0 || Arrays.stream(cells).allMatch(this::isMissing)) {
      return found;
    }
    Fault fault = all.get(-found - 1);
    return add(new Fault(false, fault.problem(), fault.trail()));
  }

  /** Raises the first fault in the value, if it has one. */
  Value raise(Value value) {
    for (int cell : value.cells()) {
      raise(cell);
    }
    return value;
  }

  int raise(int cell) {
    if (cell < 0) {
      Fault fault = all.get(-cell - 1);
      lowering.trail = fault.trail();
      throw fault.problem().get().error();
    }
    return cell;
  }
}
