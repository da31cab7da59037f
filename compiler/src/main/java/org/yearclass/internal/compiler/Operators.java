package org.yearclass.internal.compiler;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.yearclass.internal.graph.Graph;
import org.yearclass.internal.graph.Op;
import org.yearclass.internal.model.Dimension;
import org.yearclass.internal.model.Shape;
import org.yearclass.internal.syntax.Expr;
import org.yearclass.internal.text.Message;
import org.yearclass.internal.text.ModelException;

/** Arithmetic, comparisons, logic and the {@code if} expression. */
final class Operators {

  private final Lowering lowering;

  Operators(Lowering lowering) {
    this.lowering = lowering;
  }

  Value apply(Expr.Operation operation, Scope scope) {
    List<Expr> operands = operation.children();
    Expr first = operands.get(0);
    Graph graph = lowering.graph;
    return switch (operation.operator()) {
      case "if" -> choice(operation, scope);
      case "not" -> lowering.cells.map(operation, x -> not(x[0]), condition(first, scope));
      case "and", "or" -> {
        Value left = condition(first, scope);
        Value right = condition(operands.get(1), scope);
        yield operation.operator().equals("and")
            ? select(operation, left, right, Value.scalar(Graph.ZERO))
            : select(operation, left, Value.scalar(Graph.ONE), right);
      }
      case "+", "-", "*", "/", "^" -> {
        Value left = lowering.expressions.number(first, scope);
        if (operands.size() == 2) {
          yield arithmetic(operation, left, lowering.expressions.number(operands.get(1), scope));
        }
        yield operation.operator().equals("+")
            ? left
            : lowering.cells.map(operation, x -> graph.neg(x[0]), left);
      }
      default -> comparison(operation, scope);
    };
  }

  private Value arithmetic(Expr.Operation operation, Value left, Value right) {
    Op op =
        switch (operation.operator()) {
          case "+" -> Op.ADD;
          case "-" -> Op.SUB;
          case "*" -> Op.MUL;
          case "/" -> Op.DIV;
          default -> Op.POW;
        };
    Value result =
        lowering.cells.map(operation, x -> lowering.graph.binary(op, x[0], x[1]), left, right);
    if ((op == Op.ADD || op == Op.SUB) && right.kind() == null) {
      return result.indexing(left.kind());
    }
    return op == Op.ADD && left.kind() == null ? result.indexing(right.kind()) : result;
  }

  private Value comparison(Expr.Operation operation, Scope scope) {
    Graph graph = lowering.graph;
    List<Expr> sides = operation.children();
    String operator = operation.operator();
    Value left = lowering.expressions.value(sides.get(0), scope);
    Value right = lowering.expressions.value(sides.get(1), scope);
    for (Expr side : sides) {
      if (side instanceof Expr.Name name
          && name.text().equals("last_phase")
          && scope.find(name.text()) == null) {
        throw Message.LAST_PHASE_COMPARED.error(operation.span());
      }
    }
    if (!operator.equals("==") && !operator.equals("!=")) {
      Expressions.numeric(left, sides.get(0));
      Expressions.numeric(right, sides.get(1));
    } else if (left.text() != right.text()) {
      throw Message.LABEL_AND_NUMBER.error(operation.span());
    } else if (left.text()) {
      lowering.indexing.checkLabels(left, right.kind(), sides.get(0).span());
      lowering.indexing.checkLabels(right, left.kind(), sides.get(1).span());
    }
    return lowering.cells.map(
        operation,
        x ->
            switch (operator) {
              case "==" -> graph.binary(Op.EQUAL, x[0], x[1]);
              case "!=" -> not(graph.binary(Op.EQUAL, x[0], x[1]));
              case "<" -> graph.binary(Op.LESS, x[0], x[1]);
              case "<=" -> graph.binary(Op.AT_MOST, x[0], x[1]);
              case ">" -> graph.binary(Op.LESS, x[1], x[0]);
              default -> graph.binary(Op.AT_MOST, x[1], x[0]);
            },
        left,
        right);
  }

  private int not(int truth) {
    return lowering.graph.binary(Op.EQUAL, truth, Graph.ZERO);
  }

  /** A value whose every cell is true or false: a comparison, or data that are 1 or 0. */
  Value condition(Expr expr, Scope scope) {
    Graph graph = lowering.graph;
    Value value = lowering.expressions.number(expr, scope);
    for (int cell : value.cells()) {
      if (cell >= 0
          && !graph.isTruth(cell)
          && !(graph.isKnown(cell) && Double.isNaN(graph.value(cell)))) {
        throw Message.NOT_A_CONDITION.error(expr.span(), expr.span().quote());
      }
    }
    return value;
  }

  private Value choice(Expr.Operation operation, Scope scope) {
    List<Expr> parts = operation.children();
    Value condition = condition(parts.get(0), scope);
    int first = condition.shape().isScalar() ? condition.cells()[0] : -1;
    if (first == Graph.ONE || first == Graph.ZERO) {
      Value taken = lowering.expressions.value(parts.get(first == Graph.ONE ? 1 : 2), scope);
      Shape other = shapeOf(parts.get(first == Graph.ONE ? 2 : 1), scope);
      return taken.spread(taken.shape().union(other));
    }
    Value yes = lowering.expressions.value(parts.get(1), scope);
    Value no = lowering.expressions.value(parts.get(2), scope);
    if (yes.text() != no.text()) {
      throw Message.LABEL_AND_NUMBER.error(operation.span());
    }
    Value result = select(operation, condition, yes, no);
    return new Value(result.shape(), result.cells(), commonKind(yes, no), yes.text());
  }

  /**
   * The dimensions of an arm that the data rule out, so that the shape of a result does not hang on
   * the data. A function's arms are left alone, or no recursion would end.
   */
  private Shape shapeOf(Expr arm, Scope scope) {
    Trail trail = lowering.trail;
    try {
      return scope.inFunction() ? Shape.SCALAR : lowering.expressions.value(arm, scope).shape();
    } catch (ModelException ruledOut) {
      lowering.trail = trail;
      return Shape.SCALAR;
    }
  }

  /** The dimension that a choice between two values indexes, if they do not disagree. */
  static @Nullable Dimension commonKind(Value one, Value other) {
    Dimension a = one.kind();
    Dimension b = other.kind();
    return a == null ? b : b == null || a.root() == b.root() ? a : null;
  }

  private Value select(Expr site, Value condition, Value yes, Value no) {
    return lowering.cells.mapFaults(
        site,
        x -> {
          if (x[0] == Graph.ONE || x[0] == Graph.ZERO) {
            int taken = x[0] == Graph.ONE ? x[1] : x[2];
            return taken < 0 ? taken : lowering.graph.select(x[0], taken, taken);
          }
          int fault = x[0] < 0 ? x[0] : lowering.faults.among(x);
          return fault < 0 ? fault : lowering.graph.select(x[0], x[1], x[2]);
        },
        condition,
        yes,
        no);
  }
}
