package org.yearclass.internal.tape;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;
import org.yearclass.internal.graph.Derivatives;
import org.yearclass.internal.graph.Graph;
import org.yearclass.internal.graph.Interpreter;
import org.yearclass.internal.graph.Op;
import org.yearclass.internal.graph.Search;

/** Random expressions, each built twice: as a graph, and as plain Java that no pass has touched. */
class RandomExpressionsTest {
  private static final int INPUTS = 3;
  private static final double STEP = 1e-5;

  private record Term(int node, ToDoubleFunction<double[]> plain) {
    double at(double[] x) {
      return plain.applyAsDouble(x);
    }
  }

  private static final class Sample {
    final Graph g = new Graph();
    final int[] inputs = g.inputs(INPUTS);
    final List<Term> terms = new ArrayList<>();
    final Random random;
    final double[] point;
    final Term root;

    /** Finite differences mean nothing across a corner, so the distance to the nearest is kept. */
    double nearestCorner = 1;

    Sample(long seed) {
      random = new Random(seed);
      point = random.doubles(INPUTS, -2, 2).toArray();
      for (double value : new double[] {0, 1, 2, -0.7}) {
        terms.add(new Term(g.constant(value), x -> value));
      }
      IntStream.range(0, INPUTS).forEach(i -> terms.add(new Term(inputs[i], x -> x[i])));
      while (terms.size() < 24) {
        Term next = grow(pick(), pick(), pick());
        terms.add(Math.abs(next.at(point)) < 4 ? next : unary(Op.ATAN, next, Math::atan));
      }
      List<Term> last = terms.subList(16, 24);
      root =
          new Term(
              g.factoredSum(last.stream().mapToInt(Term::node).toArray()),
              x -> last.stream().mapToDouble(t -> t.at(x)).sum());
    }

    Term pick() {
      return terms.get(random.nextInt(terms.size()));
    }

    Term unary(Op op, Term a, DoubleUnaryOperator f) {
      return new Term(g.unary(op, a.node), x -> f.applyAsDouble(a.at(x)));
    }

    Term binary(Op op, Term a, Term b, DoubleBinaryOperator f) {
      return new Term(g.binary(op, a.node, b.node), x -> f.applyAsDouble(a.at(x), b.at(x)));
    }

    Term positive(Term a) {
      return new Term(
          g.add(g.constant(0.5), g.mul(a.node, a.node)), x -> 0.5 + Math.pow(a.at(x), 2));
    }

    Term cornered(Term term, Term a, Term b) {
      if (a.node != b.node && !(g.isKnown(a.node) && g.isKnown(b.node))) {
        nearestCorner = Math.min(nearestCorner, Math.abs(a.at(point) - b.at(point)));
      }
      return term;
    }

    Term grow(Term a, Term b, Term c) {
      Term zero = terms.get(0);
      return switch (random.nextInt(26)) {
        case 24 -> {
          Term rate = positive(a);
          int decayed = g.sub(Graph.ONE, g.unary(Op.EXP, g.neg(rate.node)));
          yield new Term(g.div(decayed, rate.node), x -> -Math.expm1(-rate.at(x)) / rate.at(x));
        }
        case 0 -> binary(Op.ADD, a, b, Double::sum);
        case 1 -> binary(Op.SUB, a, b, (x, y) -> x - y);
        case 2, 3 -> binary(Op.MUL, a, b, (x, y) -> x * y);
        case 4 -> binary(Op.DIV, a, positive(b), (x, y) -> x / y);
        case 5 -> binary(Op.POW, positive(a), b, Math::pow);
        case 6 -> unary(Op.NEG, a, x -> -x);
        case 7 -> unary(Op.EXP, a, Math::exp);
        case 8 -> unary(Op.EXPM1, a, Math::expm1);
        case 9 -> unary(Op.LOG, positive(a), Math::log);
        case 10 -> unary(Op.LOG1P, positive(a), Math::log1p);
        case 11 -> unary(Op.SQRT, positive(a), Math::sqrt);
        case 12 -> unary(Op.SIN, a, Math::sin);
        case 13 -> unary(Op.COS, a, Math::cos);
        case 14 -> unary(Op.TANH, a, Math::tanh);
        case 15 -> unary(Op.LGAMMA, positive(a), Gamma::logGamma);
        case 16 -> unary(Op.PNORM, a, x -> 0.5 * Erf.erfc(-x / Math.sqrt(2)));
        case 17 ->
            unary(
                Op.QNORM,
                unary(Op.LOGISTIC, a, x -> 1 / (1 + Math.exp(-x))),
                p -> Math.sqrt(2) * Erf.erfInv(2 * p - 1));
        case 18 -> cornered(unary(Op.ABS, a, Math::abs), a, zero);
        case 19 -> cornered(binary(Op.MAX, a, b, Math::max), a, b);
        case 20 -> cornered(binary(Op.MIN, a, b, Math::min), a, b);
        case 21 -> {
          // The arm that is not taken is not a number.
          int node =
              g.select(
                  g.binary(Op.LESS, Graph.ZERO, a.node),
                  g.mul(b.node, g.unary(Op.SQRT, a.node)),
                  c.node);
          yield cornered(
              new Term(node, x -> a.at(x) > 0 ? b.at(x) * Math.sqrt(a.at(x)) : c.at(x)), a, zero);
        }
        case 22 ->
            new Term(
                g.factoredSum(
                    g.mul(a.node, b.node), g.mul(a.node, c.node), g.mul(a.node, a.node), c.node),
                x -> a.at(x) * (b.at(x) + c.at(x) + a.at(x)) + c.at(x));
        case 23 -> {
          Term target = positive(a);
          int u = g.input();
          int node =
              Search.node(
                  g,
                  false,
                  u,
                  g.sub(g.mul(u, g.mul(u, u)), target.node),
                  Graph.ZERO,
                  g.constant(9));
          yield new Term(node, x -> Math.cbrt(target.at(x)));
        }
        default -> {
          Term top = positive(a);
          Term cost = positive(b);
          int u = g.input();
          int height = g.sub(g.mul(top.node, g.unary(Op.LOG, u)), g.mul(cost.node, u));
          yield new Term(
              Search.node(g, true, u, height, Graph.ZERO, g.constant(99)),
              x -> top.at(x) / cost.at(x));
        }
      };
    }

    double[] values(int[] nodes, double[] at) {
      return new Tape(g, nodes, inputs).evaluator().run(0, at).outputs();
    }

    double[] moved(int i, double by) {
      double[] moved = point.clone();
      moved[i] += by;
      return moved;
    }
  }

  private static void close(double found, double wanted, double tolerance) {
    assertThat(found).isFinite().isCloseTo(wanted, within(tolerance * (1 + Math.abs(wanted))));
  }

  @Property(tries = 500, seed = "1")
  void foldingSharingAndSortingLeaveValuesUnchanged(@ForAll long seed) {
    Sample s = new Sample(seed);
    net.jqwik.api.Assume.that(s.nearestCorner > 1e-6);
    double taped = s.values(new int[] {s.root.node}, s.point)[0];
    close(taped, s.root.at(s.point), 1e-10);
    close(new Interpreter(s.g, s.root.node).run(s.inputs, s.point).value(s.root.node), taped, 0);
  }

  @Property(tries = 500, seed = "2")
  void theGradientAndTheHessianAgreeWithFiniteDifferences(@ForAll long seed) {
    Sample s = new Sample(seed);
    net.jqwik.api.Assume.that(s.nearestCorner > 0.02);
    int[] gradient = Derivatives.gradient(s.g, s.root.node, s.inputs);
    for (int i = 0; i < INPUTS; i++) {
      double[] up = s.moved(i, STEP);
      double[] down = s.moved(i, -STEP);
      close(s.values(gradient, s.point)[i], (s.root.at(up) - s.root.at(down)) / (2 * STEP), 1e-5);
      int[] unit = new int[INPUTS];
      unit[i] = Graph.ONE;
      double[] forward = s.values(Derivatives.tangents(s.g, gradient, s.inputs, unit), s.point);
      double[] reverse = s.values(Derivatives.gradient(s.g, gradient[i], s.inputs), s.point);
      for (int j = 0; j < INPUTS; j++) {
        close(
            forward[j],
            (s.values(gradient, up)[j] - s.values(gradient, down)[j]) / (2 * STEP),
            1e-4);
        close(reverse[j], forward[j], 1e-9);
      }
    }
  }

  @Test
  void equalNodesAreSharedAndDeadOnesDropped() {
    Graph g = new Graph();
    int[] x = g.inputs(2);
    g.unary(Op.EXP, x[0]);
    int product = g.mul(x[0], x[1]);
    assertThat(g.mul(x[1], g.mul(x[0], g.sub(g.constant(3), g.constant(2))))).isEqualTo(product);
    assertThat(new Tape(g, new int[] {product}, x).size()).isEqualTo(3);
  }
}
