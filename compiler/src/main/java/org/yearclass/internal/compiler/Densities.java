package org.yearclass.internal.compiler;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.yearclass.internal.graph.Graph;
import org.yearclass.internal.model.Observation;
import org.yearclass.internal.model.Shape;
import org.yearclass.internal.syntax.Block;
import org.yearclass.internal.syntax.Expr;
import org.yearclass.internal.syntax.Statement;
import org.yearclass.internal.text.Message;

/** Lowers {@code left ~ distribution(...)}. */
final class Densities {
  static final String LOG_DENSITY = "log_density";
  static final String DRAW = "draw";
  private static final String OBSERVED = "observed";
  private static final String EXPECTED = "expected";
  private static final String RESIDUAL = "residual";

  /**
   * A lowered {@code ~}.
   *
   * @param terms the negative log densities; each is a missing fault where the left side is
   * @param parts what else the distribution defines
   */
  record Lowered(Expr.Density source, Value left, Value terms, Map<String, Value> parts) {}

  private final Lowering lowering;

  Densities(Lowering lowering) {
    this.lowering = lowering;
  }

  static boolean definesDraw(Statement statement) {
    return statement instanceof Statement.Define define && define.name().text().equals(DRAW);
  }

  Lowered negativeLog(Expr.Density density, Scope scope) {
    Expr.Call call = density.distribution();
    Value left = lowering.expressions.number(density.left(), scope);
    Shape shape = left.shape();
    Cells.refuseRelated(shape, density.left().span());
    Block.Routine routine = lowering.calls.distribution(call);
    Scope right = scope.leftOf(shape);
    Arguments arguments = new Arguments(lowering, routine, call, left, right);
    Shape own = arguments.own();
    Shape rows = shape.without(own);
    Shape needed = arguments.shape().without(own);
    Cells.conform(Value.filled(needed, Graph.ZERO), rows, call.span());
    for (Expr.Name axis : routine.formals().get(0).axes()) {
      Value along =
          Value.filled(Shape.of(requireNonNull(arguments.axes.get(axis.text()))), Graph.ZERO);
      Cells.conform(along, shape, call.span());
    }
    int[] absent = absentRows(density, left, rows);
    Map<String, Value> parts =
        lowering.calls.run(
            routine, call, arguments, right, List.of(LOG_DENSITY, OBSERVED, EXPECTED, RESIDUAL));
    Value logs = parts.get(LOG_DENSITY);
    if (rows.size() == 0) {
      return new Lowered(density, left, new Value(rows, absent), Map.of());
    } else if (logs == null || !logs.shape().without(rows).isScalar()) {
      throw Message.NO_LOG_DENSITY.error(routine.name().span(), routine.name().text());
    }
    Value terms =
        lowering.cells.mapFaults(
            density,
            x -> x[1] < 0 ? x[1] : x[0] < 0 ? x[0] : lowering.graph.neg(x[0]),
            logs,
            new Value(rows, absent));
    return new Lowered(density, left, terms, parts);
  }

  /** {@code draw distribution(...)}: independent for each cell on the left and of the arguments. */
  Value draw(Expr.Call call, Scope scope) {
    Block.Routine routine = lowering.calls.distribution(call);
    int absent =
        lowering.faults.missing(() -> Message.DRAW_NEEDS.at(call.span(), call.function().text()));
    Arguments arguments =
        new Arguments(lowering, routine, call, Value.filled(scope.left(), absent), scope);
    Shape shape = arguments.shape().without(arguments.own());
    for (Expr.Name axis : routine.formals().get(0).axes()) {
      shape = shape.union(Shape.of(requireNonNull(arguments.axes.get(axis.text()))));
    }
    arguments.values[0] = Value.filled(shape, absent);
    Value drawn = lowering.calls.run(routine, call, arguments, scope, List.of(DRAW)).get(DRAW);
    if (drawn == null) {
      throw Message.NO_DRAW.error(call.span(), call.function().text());
    }
    return Cells.conform(drawn, shape, call.span());
  }

  /** For each row of the left side, its fault or 0. */
  private int[] absentRows(Expr.Density density, Value left, Shape rows) {
    int[][] groups = left.shape().groups(rows);
    int[] absent = new int[groups.length];
    for (int row = 0; row < absent.length; row++) {
      int[] cells = left.pick(rows, groups[row]).cells();
      absent[row] = lowering.faults.among(cells);
      for (int i = 0; i < cells.length && lowering.faults.isMissing(absent[row]); i++) {
        if (cells[i] >= 0) {
          int gap = groups[row][Arrays.stream(cells).boxed().toList().indexOf(absent[row])];
          throw Message.PARTLY_MISSING
              .at(density.left().span(), density.left().span().quote())
              .labelled(left.shape().indices(gap))
              .error();
        }
      }
    }
    return absent;
  }

  /** The terms that count: all but those whose observations are missing. */
  int[] presentTerms(Lowered lowered) {
    Value terms = lowered.terms();
    int[][] groups = lowered.left().shape().groups(terms.shape());
    return IntStream.range(0, groups.length)
        .filter(row -> groups[row].length > 0)
        .filter(row -> !lowering.faults.isMissing(lowered.left().cells()[groups[row][0]]))
        .map(row -> lowering.faults.raise(terms.cells()[row]))
        .toArray();
  }

  /** The cells of the left side that are data, with what the distribution expects of each. */
  List<Observation> observations(Lowered lowered, Scope scope) {
    Value left = lowered.left();
    int[] observed = part(lowered, OBSERVED, left);
    Value none = Value.filled(left.shape(), Observation.ABSENT);
    int[] expected = part(lowered, EXPECTED, none);
    int[] residual = part(lowered, RESIDUAL, none);
    IntFunction<String> names = names(lowered.source().left(), left.shape(), scope);
    List<Observation> observations = new ArrayList<>();
    for (int cell = 0; cell < observed.length; cell++) {
      int node = left.cells()[cell];
      if (node >= 0 && lowering.graph.isKnown(node) && observed[cell] >= 0) {
        observations.add(
            new Observation(
                names.apply(cell),
                observed[cell],
                Math.max(expected[cell], Observation.ABSENT),
                Math.max(residual[cell], Observation.ABSENT)));
      }
    }
    return observations;
  }

  private static int[] part(Lowered lowered, String name, Value otherwise) {
    Value value = lowered.parts().getOrDefault(name, otherwise);
    return Cells.conform(value, otherwise.shape(), lowered.source().distribution().span()).cells();
  }

  private IntFunction<String> names(Expr left, Shape shape, Scope scope) {
    Expr.Name array =
        left instanceof Expr.Index index ? index.array() : left instanceof Expr.Name n ? n : null;
    Symbol symbol = array == null ? null : scope.find(array.text());
    if (symbol != null) {
      List<Expr> subscripts = left instanceof Expr.Index index ? index.subscripts() : List.of();
      int[] places =
          lowering.indexing.places(symbol, subscripts, left.span(), scope).spread(shape).cells();
      return cell -> symbol.cellName(places[cell]);
    } else if (left instanceof Expr.Call call
        && call.function().text().equals("log")
        && call.arguments().size() == 1) {
      IntFunction<String> inner = names(call.arguments().get(0).value(), shape, scope);
      return cell -> "log(" + inner.apply(cell) + ")";
    }
    String loops = lowering.trail.locate(Message.PLAIN.at(left.span(), "")).label();
    String text = "(" + left.span().quote() + (loops.isEmpty() ? "" : " " + loops) + ")";
    return cell -> shape.cellName(text, cell);
  }
}
