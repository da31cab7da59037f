package org.yearclass.internal.compiler;

import java.util.List;
import java.util.function.ToIntFunction;
import org.yearclass.internal.model.Dimension;
import org.yearclass.internal.model.Shape;
import org.yearclass.internal.syntax.Expr;
import org.yearclass.internal.text.Message;
import org.yearclass.internal.text.Span;

/** Works on arrays cell by cell, lining them up by dimension. */
final class Cells {
  private final Lowering lowering;

  Cells(Lowering lowering) {
    this.lowering = lowering;
  }

  /** Applies an operation wherever no operand is a fault. */
  Value map(Expr site, ToIntFunction<int[]> operation, Value... operands) {
    return mapFaults(
        site,
        cells -> {
          int fault = lowering.faults.among(cells);
          return fault < 0 ? fault : operation.applyAsInt(cells);
        },
        operands);
  }

  /** Applies an operation that deals with faults itself. */
  Value mapFaults(Expr site, ToIntFunction<int[]> operation, Value... operands) {
    Shape shape = Shape.SCALAR;
    for (Value operand : operands) {
      shape = shape.union(operand.shape());
    }
    int[][] spread = new int[operands.length][];
    for (int k = 0; k < operands.length; k++) {
      spread[k] = operands[k].spread(shape).cells();
    }
    long origin = lowering.site(site, shape);
    int[] result = new int[shape.size()];
    int[] cells = new int[operands.length];
    for (int cell = 0; cell < result.length; cell++) {
      for (int k = 0; k < cells.length; k++) {
        cells[k] = spread[k][cell];
      }
      lowering.graph.setOrigin(origin + cell);
      result[cell] = operation.applyAsInt(cells);
    }
    return new Value(shape, result);
  }

  /** Removes the dimensions of {@code over}, combining the cells along them. */
  Value reduce(Expr site, Value value, Shape over, ToIntFunction<int[]> operation) {
    Shape shape = value.shape().without(over);
    int[][] groups = value.shape().groups(shape);
    long origin = lowering.site(site, shape);
    int[] result = new int[groups.length];
    for (int cell = 0; cell < result.length; cell++) {
      int[] cells = value.pick(over, groups[cell]).cells();
      int fault = lowering.faults.ofWhole(cells);
      lowering.graph.setOrigin(origin + cell);
      result[cell] = fault < 0 ? fault : operation.applyAsInt(cells);
    }
    return new Value(shape, result);
  }

  /** Spreads the right side of a statement over its left, which must have all its dimensions. */
  static Value conform(Value value, Shape left, Span span) {
    Shape extra = value.shape().without(left);
    if (!extra.isScalar()) {
      refuseRelated(value.shape().union(left), span);
      throw Message.EXTRA_DIMENSION.error(
          span, span.quote(), extra.axes().get(0), extra.axes().get(0));
    }
    return value.spread(left);
  }

  /** Refuses a dimension beside one of its parts, which would pair every cell with every other. */
  static void refuseRelated(Shape shape, Span span) {
    List<Dimension> axes = shape.axes();
    for (int i = 0; i < axes.size(); i++) {
      for (int j = 0; j < i; j++) {
        if (axes.get(i).root() == axes.get(j).root()) {
          throw Message.RELATED_DIMENSIONS.error(
              span, axes.get(j), axes.get(i), axes.get(i).root(), axes.get(i));
        }
      }
    }
  }
}
