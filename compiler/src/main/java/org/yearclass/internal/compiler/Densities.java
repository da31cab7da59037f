package org.yearclass.internal.compiler;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.yearclass.internal.graph.Graph;
import org.yearclass.internal.model.Shape;
import org.yearclass.internal.syntax.Block;
import org.yearclass.internal.syntax.Expr;
import org.yearclass.internal.syntax.Statement;
import org.yearclass.internal.text.Message;

/** Lowers {@code left ~ distribution(...)}. */
final class Densities {
  static final String LOG_DENSITY = "log_density";
  static final String DRAW = "draw";

  /**
   * A distribution's lines for these are run only when they are wanted, as is that for its draw.
   */
  static final List<String> ON_REQUEST = List.of("pearson", "cdf", "cdf_below");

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

  boolean canDraw(Expr.Call call) {
    return lowering.calls.distribution(call).body().stream().anyMatch(Densities::definesDraw);
  }

  /** The density alone, for {@code nll(...)}. */
  Value terms(Expr.Density density, Scope scope) {
    return lower(
            density,
            lowering.expressions.number(density.left(), scope),
            scope,
            List.of(LOG_DENSITY))
        .terms();
  }

  /** A {@code ~} line, with {@code left} as the value of its left side. */
  Lowered negativeLog(Expr.Density density, Value left, Scope scope) {
    boolean results = lowering.settings.purpose() == Settings.Purpose.RESULTS;
    List<String> wanted =
        new ArrayList<>(List.of(LOG_DENSITY, "observed", "expected", "residual", "size"));
    if (results
        && Arrays.stream(left.cells()).allMatch(cell -> cell < 0 || lowering.graph.isKnown(cell))) {
      wanted.addAll(ON_REQUEST);
    }
    return lower(density, left, scope, wanted);
  }

  private Lowered lower(Expr.Density density, Value left, Scope scope, List<String> wanted) {
    Expr.Call call = density.distribution();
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
    Map<String, Value> parts = lowering.calls.run(routine, call, arguments, right, wanted);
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
    int absent =
        lowering.faults.missing(() -> Message.DRAW_NEEDS.at(call.span(), call.function().text()));
    return draw(call, Value.filled(scope.left(), absent), scope);
  }

  /** A draw in place of an observation, from which a default such as its size may come. */
  Value draw(Expr.Call call, Value observed, Scope scope) {
    Block.Routine routine = lowering.calls.distribution(call);
    Arguments arguments = new Arguments(lowering, routine, call, observed, scope);
    Shape shape = arguments.shape().without(arguments.own());
    for (Expr.Name axis : routine.formals().get(0).axes()) {
      shape = shape.union(Shape.of(requireNonNull(arguments.axes.get(axis.text()))));
    }
    arguments.values[0] = observed.spread(shape);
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
}
